# An application's log file, masked before it leaves the pod: app -> Fluent Bit -> loglathe -> your aggregator.
apiVersion: v1
kind: ConfigMap
metadata:
  name: shop-loglathe
data:
  config.yaml: |
    rules_file: rules.dsl
    params: { salt: "${SALT}" }
    listeners:
      - protocol: forward
        listen: 127.0.0.1:24224
        forward_to: aggregator.logging.svc:24224
    admin: 0.0.0.0:9464 # the kubelet's probes come from outside the pod
  rules.dsl: |
    # The line stays whole, whether it is JSON or a stack trace.
    e_set("level", json_select(v("log"), "level", default=None))
    e_drop(op_eq(v("level"), "debug"))
    # Equal secrets get equal hashes, so one user's records can still be found.
    e_redact(hash_key="${salt}")
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: shop-fluent-bit
data:
  fluent-bit.yaml: |
    service:
      grace: 20
    pipeline:
      inputs:
        - name: tail
          path: /var/log/app/*.log
          db: /var/log/app/positions.db
          read_from_head: true
          mem_buf_limit: 32MB
          tag: shop
      outputs:
        - name: forward
          match: shop
          host: 127.0.0.1
          port: 24224
          # Without these three, Fluent Bit loses what loglathe asks it to send again.
          require_ack_response: true
          retry_limit: no_limits
          net.io_timeout: 60s
---
apiVersion: v1
kind: Pod
metadata:
  name: shop
spec:
  terminationGracePeriodSeconds: 60
  securityContext:
    runAsNonRoot: true
    runAsUser: 1000
    fsGroup: 1000
    seccompProfile: { type: RuntimeDefault }
  # Native sidecars start in this order and stop in the reverse, so loglathe is there for the last record.
  initContainers:
    - name: loglathe
      image: loglathe:0.1.0
      restartPolicy: Always
      env:
        - name: SALT
          valueFrom:
            secretKeyRef: { name: shop-loglathe, key: salt }
      ports:
        - { name: admin, containerPort: 9464 }
      startupProbe:
        httpGet: { path: /readyz, port: admin }
        periodSeconds: 1
        failureThreshold: 120
      livenessProbe:
        httpGet: { path: /healthz, port: admin }
        timeoutSeconds: 5
      resources:
        requests: { cpu: 100m, memory: 256Mi }
        limits: { cpu: "1", memory: 512Mi }
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: loglathe, mountPath: /etc/loglathe, readOnly: true }
    - name: fluent-bit
      image: fluent/fluent-bit:5.1.1
      restartPolicy: Always
      args: [--config, /etc/fluent-bit/fluent-bit.yaml]
      resources:
        requests: { cpu: 50m, memory: 64Mi }
        limits: { memory: 128Mi }
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: fluent-bit, mountPath: /etc/fluent-bit, readOnly: true }
        - { name: logs, mountPath: /var/log/app }
  containers:
    - name: app
      image: busybox:1.37
      command: [sh, -c]
      args:
        - |
          trap exit TERM
          while sleep 1; do echo '{"level":"info","email":"ada@example.com","password":"x"}' >> /var/log/app/shop.log; done
      securityContext:
        allowPrivilegeEscalation: false
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: logs, mountPath: /var/log/app }
  volumes:
    - { name: loglathe, configMap: { name: shop-loglathe } }
    - { name: fluent-bit, configMap: { name: shop-fluent-bit } }
    - { name: logs, emptyDir: {} }
