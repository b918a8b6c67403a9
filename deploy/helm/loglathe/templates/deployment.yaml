{{- if eq .Values.mode "stage" }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "loglathe.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "loglathe.labels" . | nindent 4 }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ .Values.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  selector:
    matchLabels: {{- include "loglathe.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "loglathe.selector" . | nindent 8 }}
        {{- with .Values.podLabels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      annotations:
        {{- include "loglathe.podAnnotations" . | nindent 8 }}
        {{- with .Values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "loglathe.pod" . | nindent 6 }}
      terminationGracePeriodSeconds: {{ .Values.terminationGracePeriodSeconds }}
      {{- with .Values.affinity }}
      affinity: {{- toYaml . | nindent 8 }}
      {{- end }}
      topologySpreadConstraints:
        {{- with .Values.topologySpreadConstraints }}
        {{- toYaml . | nindent 8 }}
        {{- else }}
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "loglathe.selector" . | nindent 14 }}
        {{- end }}
      containers:
        - args: [serve, /etc/loglathe/config.yaml]
          {{- include "loglathe.container" . | nindent 10 }}
          ports:
            {{- range include "loglathe.ports" . | fromYamlArray }}
            - { name: {{ .name }}, containerPort: {{ .port }} }
            {{- end }}
            - { name: admin, containerPort: {{ include "loglathe.adminPort" . }} }
          {{- include "loglathe.probes" . | nindent 10 }}
          readinessProbe:
            httpGet: { path: /readyz, port: admin }
            periodSeconds: 5
            timeoutSeconds: 5
          {{- with .Values.preStopSeconds }}
          lifecycle:
            preStop:
              exec: { command: [sleep, {{ quote . }}] }
          {{- end }}
          volumeMounts:
            {{- include "loglathe.mounts" . | nindent 12 }}
      volumes:
        {{- include "loglathe.volumes" (list . (include "loglathe.name" .)) | nindent 8 }}
{{- end }}
