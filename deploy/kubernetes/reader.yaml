# Lets `run.sh fetch` copy the results out: chromesh's own image has no tar.
apiVersion: v1
kind: Pod
metadata:
  name: @name@-reader
  labels: {app.kubernetes.io/instance: @name@, app.kubernetes.io/component: reader}
spec:
  restartPolicy: Never
  terminationGracePeriodSeconds: 1
  automountServiceAccountToken: false
  enableServiceLinks: false
  securityContext: @pod_security@
  containers:
    - name: reader
      image: @reader_image@
      command: [sleep, "3600"]
      resources:
        requests: {cpu: 10m, memory: 16Mi}
      securityContext: @container_security@
      volumeMounts:
        - {name: data, mountPath: /results, subPath: results, readOnly: true}
  volumes:
    - {name: data, persistentVolumeClaim: {claimName: @name@}}
