{{- if and .Values.serviceMonitor.enabled (eq .Values.mode "sidecar") }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ include "loglathe.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
    {{- with .Values.serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  selector:
    matchLabels: {{- include "loglathe.sidecarLabels" . | nindent 6 }}
  podMetricsEndpoints:
    - { port: loglathe-admin, path: /metrics, interval: {{ .Values.serviceMonitor.interval }} }
{{- end }}
