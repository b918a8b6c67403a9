{{- include "loglathe.validate" . -}}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "loglathe.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
data: {{- include "loglathe.configData" . | nindent 2 }}
