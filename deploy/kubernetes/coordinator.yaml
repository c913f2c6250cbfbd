apiVersion: v1
kind: Service
metadata:
  name: @name@
  labels: {app.kubernetes.io/name: chromesh, app.kubernetes.io/instance: @name@}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/instance: @name@, app.kubernetes.io/component: coordinator}
  ports:
    - {name: control, port: @port@, protocol: TCP}
---
# The results and the journal outlive the coordinator's pod.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: @name@
  labels: {app.kubernetes.io/name: chromesh, app.kubernetes.io/instance: @name@}
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: @storage_gib@Gi}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: @name@-coordinator
  labels: {app.kubernetes.io/name: chromesh, app.kubernetes.io/instance: @name@}
spec:
  backoffLimit: 6
  podReplacementPolicy: Failed
  # A pod that is evicted, deleted or killed is replaced, and resumes. A verdict is final. SIGTERM
  # shares status 3 with a verdict, which is kept in --failure-file for later pods to repeat.
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      - action: FailJob
        onExitCodes: {operator: In, values: [1, 2, 4]}
  template:
    metadata:
      labels: {app.kubernetes.io/instance: @name@, app.kubernetes.io/component: coordinator}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: @pod_security@
      containers:
        - name: coordinator
          image: @coordinator_image@
          imagePullPolicy: @pull_policy@
          command: @coordinator_command@
          env:
            - {name: POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
          ports:
            - {name: control, containerPort: @port@}
          resources:
            requests: {cpu: "1", memory: @coordinator_mib@Mi}
          securityContext: @container_security@
          volumeMounts:
            - {name: token, mountPath: /secret, readOnly: true}
            - {name: data, mountPath: /state, subPath: state}
            - {name: data, mountPath: /results, subPath: results}
@input_mount@
      volumes:
        - {name: token, secret: {secretName: @name@, defaultMode: 288}} # 0440
        - {name: data, persistentVolumeClaim: {claimName: @name@}}
@input_volume@
