# A stage that many shippers share, scaled by CPU: Collectors -> loglathe -> your gateway.
apiVersion: v1
kind: ConfigMap
metadata:
  name: loglathe
data:
  config.yaml: |
    rules_file: rules.dsl
    on_error: route
    listeners:
      - protocol: otlp-grpc
        listen: 0.0.0.0:4317
        token_file: ../loglathe-token/token
        forward_to: gateway.logging.svc:4317
    admin: 0.0.0.0:9464
  rules.dsl: |
    e_drop(op_eq(v("level"), "debug"))
    e_redact()
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: loglathe
spec:
  selector:
    matchLabels: { app: loglathe }
  template:
    metadata:
      labels: { app: loglathe }
    spec:
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: loglathe
          image: loglathe:0.1.0
          ports:
            - { name: otlp, containerPort: 4317 }
            - { name: admin, containerPort: 9464 }
          readinessProbe:
            httpGet: { path: /readyz, port: admin }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: admin }
            timeoutSeconds: 5
          lifecycle:
            # The Service needs a moment to stop sending new connections here.
            preStop:
              exec: { command: [sleep, "5"] }
          resources:
            requests: { cpu: "1", memory: 256Mi }
            limits: { cpu: 1500m, memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/loglathe, readOnly: true }
            - { name: token, mountPath: /etc/loglathe-token, readOnly: true }
      volumes:
        - { name: config, configMap: { name: loglathe } }
        - { name: token, secret: { secretName: loglathe } }
---
apiVersion: v1
kind: Service
metadata:
  name: loglathe
spec:
  # Headless: a gRPC connection stays with one replica, so the shippers do the balancing.
  clusterIP: None
  selector: { app: loglathe }
  ports:
    - { name: otlp, port: 4317, targetPort: otlp }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: loglathe
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: loglathe }
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: loglathe
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: loglathe }
