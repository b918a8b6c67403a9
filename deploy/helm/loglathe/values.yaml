# `stage` is a Deployment that many shippers share. With `sidecar`, a parent chart puts the container in its own pods.
mode: stage

# The sidecar's configuration, with the keys of docs/configuration.md. It is written to config.yaml as it stands, and
# `loglathe check` judges it. The chart reads each listener's `listen` for the ports, `admin` and `shutdown_timeout`.
config:
  admin: 0.0.0.0:9464
  listeners: []

# Files by name, which appear beside the configuration: `rules_file: rules.dsl`.
files: {}
# The name of a ConfigMap of your own, whose files appear there too.
existingConfigMap: ""
# Names of Secrets. Each appears in /etc/secrets/NAME: `token_file: ../secrets/NAME/token`.
secrets: []
# Variables for `${NAME}` in `config`, in the form of a container's.
env: []
envFrom: []

image:
  # No image is published. Build the Dockerfile, and push it to your registry.
  repository: loglathe
  # By default the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# The CPU limit sets the number of workers, and the memory limit their heaps.
resources:
  requests: { cpu: "1", memory: 512Mi }
  limits: { cpu: 1500m, memory: 512Mi }

# Used only without the autoscaler.
replicas: 2
autoscaling:
  enabled: true
  minReplicas: 2
  maxReplicas: 20
  targetCPUUtilization: 70
  behavior: {}
disruptionBudget:
  enabled: true
  maxUnavailable: 1

# Runs `loglathe check` in a Job before each install and upgrade, which fails if the check does.
check:
  enabled: true
  # A warning fails too.
  strict: false
  timeoutSeconds: 180

# A second Service, NAME-headless, is always there for shippers that balance among the pods themselves.
service:
  type: ClusterIP
  annotations: {}

networkPolicy:
  enabled: false
  # Peers that may reach the listeners. By default, the pods of the release's namespace.
  shippers:
    - podSelector: {}
  # Peers that may reach the admin port.
  scrapers:
    - podSelector: {}
  # Egress rules for the next hop and the stores. With any, all else but DNS is closed.
  egress: []

# These two need the Prometheus Operator. In the mode `sidecar`, the monitor is a PodMonitor.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
prometheusRule:
  enabled: false
  labels: {}
# A ConfigMap with the dashboard, labelled for Grafana's dashboard sidecar.
dashboard:
  enabled: false
  labels: { grafana_dashboard: "1" }

# How long a pod may take to load its rules and tables.
startupSeconds: 300
# How long a stopping pod keeps serving, while the Service stops sending connections to it.
preStopSeconds: 5
# Must be above `preStopSeconds` plus `config.shutdown_timeout`.
terminationGracePeriodSeconds: 40

fullnameOverride: ""
serviceAccountName: ""
priorityClassName: ""
podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
affinity: {}
# By default the pods are spread over nodes where that is possible.
topologySpreadConstraints: []
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1000
  fsGroup: 1000
  seccompProfile: { type: RuntimeDefault }
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
# For tables that are too large for a ConfigMap, and for recordings. The check's pod mounts them too.
extraVolumes: []
extraVolumeMounts: []
