{{/* Short enough for the suffixes that the templates add. */}}
{{- define "loglathe.name" -}}
{{- $name := ternary .Release.Name (printf "%s-loglathe" .Release.Name) (contains "loglathe" .Release.Name) -}}
{{- .Values.fullnameOverride | default $name | trunc 50 | trimSuffix "-" -}}
{{- end -}}

{{- define "loglathe.instanceLabels" -}}
app.kubernetes.io/name: loglathe
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{/* The component keeps the check's pod out of the Services and the disruption budget. */}}
{{- define "loglathe.selector" -}}
{{ include "loglathe.instanceLabels" . }}
app.kubernetes.io/component: stage
{{- end -}}

{{- define "loglathe.labels" -}}
{{ include "loglathe.instanceLabels" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ .Chart.Name }}-{{ .Chart.Version | replace "+" "_" }}
{{- end -}}
