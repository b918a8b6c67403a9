# A shipper's OTLP -> the rules -> VictoriaLogs, each tenant's records into that tenant's account.
rules: e_redact()
listeners:
  - protocol: otlp-http
    listen: 127.0.0.1:4318
    forward_to: http://127.0.0.1:9428/insert/opentelemetry # /v1/logs is added.
    next_hop:
      headers:
        Authorization: "${VICTORIA_LOGS_AUTHORIZATION}" # or { file: PATH }
        VL-Stream-Fields: app
      pass_headers: [AccountID] # The shipper names the tenant.
      compression: gzip
admin: 127.0.0.1:9464
