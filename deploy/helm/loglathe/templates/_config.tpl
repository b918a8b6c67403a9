{{/* The port of an address that other pods can reach. Takes the value's name and the address. */}}
{{- define "loglathe.port" -}}
{{- $address := toString (index . 1) -}}
{{- if not (regexMatch `^(0\.0\.0\.0|\[::\]):[1-9]\d*$` $address) -}}
{{- fail (printf "%s is %s, but must be 0.0.0.0:PORT or [::]:PORT to be reached from outside the pod" (first .) $address) -}}
{{- end -}}
{{- regexFind `\d+$` $address -}}
{{- end -}}

{{- define "loglathe.adminPort" -}}
{{- include "loglathe.port" (list "config.admin" .Values.config.admin) -}}
{{- end -}}

{{/* The listeners' ports, as a YAML list. A port is named by its number, so it keeps its name when others change. */}}
{{- define "loglathe.ports" -}}
{{- $appProtocols := dict "otlp-http" "http" "forward" "tcp" -}}
{{- range $index, $listener := .Values.config.listeners }}
{{- $port := include "loglathe.port" (list (printf "config.listeners[%d].listen" $index) .listen) }}
- name: {{ trimPrefix "otlp-" .protocol }}-{{ $port }}
  port: {{ $port }}
  appProtocol: {{ if .tls }}tcp{{ else }}{{ get $appProtocols .protocol | default "grpc" }}{{ end }}
{{- end }}
{{- end -}}

{{/* A checksum of what a reload cannot apply, so that the pods are replaced when that changes. */}}
{{- define "loglathe.podAnnotations" -}}
{{- $fixed := list .Values.config.admin (dig "limits" "connections" "" .Values.config) -}}
{{- range .Values.config.listeners -}}
{{- $isSeparate := not (empty (pick . "name" "rules" "rules_file" "dialect" "params" "timezone" "types" "on_error")) -}}
{{- $fixed = append $fixed (list (pick . "name" "protocol" "listen") $isSeparate) -}}
{{- end -}}
checksum/loglathe-listeners: {{ toJson $fixed | sha256sum | quote }}
{{- end -}}

{{/* `shutdown_timeout` in seconds, or 0 where it is not a plain time. */}}
{{- define "loglathe.shutdownSeconds" -}}
{{- $time := .Values.config.shutdown_timeout | default "25s" | toString | nospace -}}
{{- $unit := get (dict "ms" 0.001 "m" 60 "h" 3600) (regexFind `[a-z]+$` $time) | default 1 -}}
{{- mulf (regexFind `^[\d.]+` $time) $unit -}}
{{- end -}}

{{/* Mistakes that the schema cannot express. */}}
{{- define "loglathe.validate" -}}
{{- with .Values -}}
{{- if not .config.listeners -}}
{{- fail "config.listeners is empty: give at least one listener, with its protocol, listen and forward_to" -}}
{{- end -}}
{{- if hasKey .files "config.yaml" -}}
{{- fail "files holds config.yaml, which the chart writes from config" -}}
{{- end -}}
{{- if and .autoscaling.enabled (gt (int .autoscaling.minReplicas) (int .autoscaling.maxReplicas)) -}}
{{- fail "autoscaling.minReplicas is above autoscaling.maxReplicas" -}}
{{- end -}}
{{- $needed := addf .preStopSeconds (include "loglathe.shutdownSeconds" $) -}}
{{- if and (eq .mode "stage") (le (float64 .terminationGracePeriodSeconds) $needed) -}}
{{- fail (printf "terminationGracePeriodSeconds must be above %v, which is preStopSeconds plus config.shutdown_timeout" $needed) -}}
{{- end -}}
{{- end -}}
{{- end -}}

{{- define "loglathe.configData" -}}
{{- toYaml (merge (dict "config.yaml" (printf "%s\n" (toYaml .Values.config))) .Values.files) -}}
{{- end -}}
