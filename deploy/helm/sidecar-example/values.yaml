# Your application, which exports its logs over OTLP/HTTP.
image: registry.example.com/shop:1.0

loglathe:
  mode: sidecar
  config:
    rules: |
      e_drop(op_eq(v("level"), "debug"))
      e_drop_fields("password")
    on_error: drop # A record that could not be masked must not leave.
    listeners:
      - protocol: otlp-http
        listen: 127.0.0.1:4318
        forward_to: gateway.logging.svc:4318
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { cpu: "1", memory: 512Mi }
