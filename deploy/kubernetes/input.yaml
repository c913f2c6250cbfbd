apiVersion: v1
kind: ConfigMap
metadata:
  name: @name@
  labels: {app.kubernetes.io/name: chromesh, app.kubernetes.io/instance: @name@}
immutable: true
binaryData:
@files@
