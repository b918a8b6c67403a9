{{- /* The four lines with `include` are all that your own chart needs. */ -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ .Release.Name }}
spec:
  selector:
    matchLabels: { app: {{ .Release.Name | quote }} }
  template:
    metadata:
      labels:
        app: {{ .Release.Name | quote }}
        {{- include "loglathe.sidecarLabels" .Subcharts.loglathe | nindent 8 }}
      annotations:
        {{- include "loglathe.podAnnotations" .Subcharts.loglathe | nindent 8 }}
    spec:
      # The application stops first, and then loglathe has its `shutdown_timeout` of 25 s.
      terminationGracePeriodSeconds: 60
      # Native sidecars start in this order and stop in the reverse, so put a shipper after loglathe.
      initContainers:
        {{- include "loglathe.sidecarContainer" .Subcharts.loglathe | nindent 8 }}
      containers:
        - name: app
          image: {{ .Values.image | quote }}
          env:
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "http://127.0.0.1:4318" }
            - { name: OTEL_EXPORTER_OTLP_PROTOCOL, value: http/protobuf }
      volumes:
        {{- include "loglathe.sidecarVolumes" .Subcharts.loglathe | nindent 8 }}
