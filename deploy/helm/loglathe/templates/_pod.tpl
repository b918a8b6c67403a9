{{/* What the serving container and the check's have in common, so that the check sees what the other will. */}}
{{- define "loglathe.container" -}}
{{- with .Values -}}
name: loglathe
image: {{ printf "%s:%s" .image.repository (.image.tag | default $.Chart.AppVersion) | quote }}
imagePullPolicy: {{ .image.pullPolicy }}
{{- range $key, $value := pick . "env" "envFrom" "resources" "securityContext" }}
{{- if $value }}
{{ toYaml (dict $key $value) }}
{{- end }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "loglathe.pod" -}}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext: {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- range $key, $value := pick .Values "imagePullSecrets" "serviceAccountName" "priorityClassName" "nodeSelector" "tolerations" }}
{{- if $value }}
{{ toYaml (dict $key $value) }}
{{- end }}
{{- end }}
{{- end -}}

{{/* Takes the context and the ConfigMap's name. Nothing is mounted by subPath, which the kubelet would not update. */}}
{{- define "loglathe.volumes" -}}
{{- $values := (first .).Values -}}
- name: loglathe-config
  projected:
    sources:
      - configMap: { name: {{ last . }} }
      {{- with $values.existingConfigMap }}
      - configMap: { name: {{ quote . }} }
      {{- end }}
{{- range $index, $name := $values.secrets }}
- name: loglathe-secret-{{ $index }}
  secret: { secretName: {{ quote $name }} }
{{- end }}
{{- with $values.extraVolumes }}
{{ toYaml . }}
{{- end }}
{{- end -}}

{{- define "loglathe.mounts" -}}
- { name: loglathe-config, mountPath: /etc/loglathe, readOnly: true }
{{- range $index, $name := .Values.secrets }}
- { name: loglathe-secret-{{ $index }}, mountPath: /etc/secrets/{{ $name }}, readOnly: true }
{{- end }}
{{- with .Values.extraVolumeMounts }}
{{ toYaml . }}
{{- end }}
{{- end -}}

{{- define "loglathe.probes" -}}
startupProbe:
  httpGet: { path: /readyz, port: {{ include "loglathe.adminPort" . }} }
  periodSeconds: 2
  timeoutSeconds: 2
  failureThreshold: {{ div .Values.startupSeconds 2 }}
livenessProbe:
  httpGet: { path: /healthz, port: {{ include "loglathe.adminPort" . }} }
  timeoutSeconds: 5
{{- end -}}
