{{- if and .Values.networkPolicy.enabled (eq .Values.mode "stage") }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "loglathe.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "loglathe.selector" . | nindent 6 }}
  policyTypes: [Ingress{{ if .Values.networkPolicy.egress }}, Egress{{ end }}]
  # A rule with an empty list of peers would admit everyone, so such a rule is left out.
  ingress:
    {{- with .Values.networkPolicy.shippers }}
    - from: {{- toYaml . | nindent 8 }}
      ports:
        {{- range include "loglathe.ports" $ | fromYamlArray }}
        - port: {{ .port }}
        {{- end }}
    {{- end }}
    {{- with .Values.networkPolicy.scrapers }}
    - from: {{- toYaml . | nindent 8 }}
      ports:
        - port: {{ include "loglathe.adminPort" $ }}
    {{- end }}
  {{- with .Values.networkPolicy.egress }}
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
