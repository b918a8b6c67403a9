# One OTLP listener, with its rules in the values.
config:
  rules: |
    e_drop(op_eq(v("level"), "debug"))
    e_drop_fields("password")
  on_error: drop # A record that could not be masked must not leave.
  listeners:
    - protocol: otlp-grpc
      listen: 0.0.0.0:4317
      forward_to: gateway.logging.svc:4317
