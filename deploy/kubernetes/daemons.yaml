# The index is the seat. An index can start twice: once a seat has taken a step, the coordinator
# gives it only to a daemon with that seat's journal, and refuses the other.
apiVersion: batch/v1
kind: Job
metadata:
  name: @name@-daemons
  labels: {app.kubernetes.io/name: chromesh, app.kubernetes.io/instance: @name@}
spec:
  completionMode: Indexed
  # Every daemon must run at once.
  completions: @daemons@
  parallelism: @daemons@
  # Counts the restarts of all the daemons together. They all restart when the coordinator's pod is
  # deleted.
  backoffLimit: @backoff_limit@
  # A pod on a node that is lost stays terminating, and never fails.
  podReplacementPolicy: TerminatingOrFailed
  template:
    metadata:
      labels: {app.kubernetes.io/instance: @name@, app.kubernetes.io/component: daemon}
    spec:
      # Restarting in place keeps the pod's volume, and the journal on it.
      restartPolicy: OnFailure
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: @pod_security@
      containers:
        - name: daemon
          image: @image@
          imagePullPolicy: @pull_policy@
          command: @daemon_command@
          env:
            - name: CHROMESH_SEAT
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          resources:
            requests: {cpu: @daemon_millicores@m, memory: @daemon_mib@Mi}
          securityContext: @container_security@
          volumeMounts:
            - {name: token, mountPath: /secret, readOnly: true}
            - {name: journal, mountPath: /state}
      volumes:
        - {name: token, secret: {secretName: @name@, defaultMode: 288}} # 0440
        - {name: journal, @journal_volume@}
