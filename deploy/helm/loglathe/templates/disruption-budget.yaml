{{- if and .Values.disruptionBudget.enabled (eq .Values.mode "stage") }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "loglathe.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
spec:
  maxUnavailable: {{ .Values.disruptionBudget.maxUnavailable }}
  # A pod that cannot start must not hold up the draining of its node.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "loglathe.selector" . | nindent 6 }}
{{- end }}
