{{/* For a parent chart, which includes these with `.Subcharts.loglathe`. See ../../sidecar-example. */}}

{{/* An item of `initContainers`. It has no readiness probe: trouble with logs must not take the application down. */}}
{{- define "loglathe.sidecarContainer" -}}
- args: [serve, /etc/loglathe/config.yaml]
  {{- include "loglathe.container" . | nindent 2 }}
  restartPolicy: Always
  ports:
    - { name: loglathe-admin, containerPort: {{ include "loglathe.adminPort" . }} }
  {{- include "loglathe.probes" . | nindent 2 }}
  volumeMounts:
    {{- include "loglathe.mounts" . | nindent 4 }}
{{- end -}}

{{- define "loglathe.sidecarVolumes" -}}
{{- include "loglathe.volumes" (list . (include "loglathe.name" .)) -}}
{{- end -}}

{{- define "loglathe.sidecarLabels" -}}
loglathe-sidecar: {{ include "loglathe.name" . | quote }}
{{- end -}}
