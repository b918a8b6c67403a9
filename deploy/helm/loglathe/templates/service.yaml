{{- if eq .Values.mode "stage" }}
apiVersion: v1
kind: Service
metadata:
  name: {{ include "loglathe.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
  {{- with .Values.service.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "loglathe.selector" . | nindent 4 }}
  ports:
    {{- range include "loglathe.ports" . | fromYamlArray }}
    - { name: {{ .name }}, port: {{ .port }}, targetPort: {{ .name }}, appProtocol: {{ .appProtocol }} }
    {{- end }}
---
# Only this Service has the admin port, so that a load balancer never exposes it.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "loglathe.name" . }}-headless
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
    app.kubernetes.io/component: headless
spec:
  clusterIP: None
  selector: {{- include "loglathe.selector" . | nindent 4 }}
  ports:
    {{- range include "loglathe.ports" . | fromYamlArray }}
    - { name: {{ .name }}, port: {{ .port }}, targetPort: {{ .name }}, appProtocol: {{ .appProtocol }} }
    {{- end }}
    - { name: admin, port: {{ include "loglathe.adminPort" . }}, targetPort: admin, appProtocol: http }
{{- end }}
