{{- if .Values.check.enabled }}
# The check has a ConfigMap of its own: running pods would reload the real one before it had been checked.
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "loglathe.name" . }}-check
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-weight: "-1"
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
data: {{- include "loglathe.configData" . | nindent 2 }}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ include "loglathe.name" . }}-check
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    # A Job that has failed stays, for its log.
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 0
  activeDeadlineSeconds: {{ .Values.check.timeoutSeconds }}
  template:
    metadata:
      labels:
        {{- include "loglathe.instanceLabels" . | nindent 8 }}
        app.kubernetes.io/component: check
        # A mesh's proxy would keep the Job from ending.
        sidecar.istio.io/inject: "false"
      annotations:
        linkerd.io/inject: disabled
    spec:
      {{- include "loglathe.pod" . | nindent 6 }}
      restartPolicy: Never
      containers:
        - args: [check, {{ if .Values.check.strict }}--strict, {{ end }}/etc/loglathe/config.yaml]
          {{- include "loglathe.container" . | nindent 10 }}
          volumeMounts:
            {{- include "loglathe.mounts" . | nindent 12 }}
      volumes:
        {{- include "loglathe.volumes" (list . (printf "%s-check" (include "loglathe.name" .))) | nindent 8 }}
{{- end }}
