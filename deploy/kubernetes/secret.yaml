apiVersion: v1
kind: Secret
metadata:
  name: @name@
  labels: {app.kubernetes.io/name: chromesh, app.kubernetes.io/instance: @name@}
immutable: true
stringData:
  token: "@token@"
