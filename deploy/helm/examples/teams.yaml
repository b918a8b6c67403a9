# Two teams in one stage, each with its own listener, rules and next hop.
files:
  shop.dsl: |
    e_drop(op_eq(v("level"), "debug"))
    e_drop_fields("password")
  bank.dsl: |
    e_drop(op_eq(v("level"), "debug"))
    e_redact()
config:
  listeners:
    - name: shop
      protocol: otlp-grpc
      listen: 0.0.0.0:4317
      forward_to: gateway.shop.svc:4317
      rules_file: shop.dsl
      on_error: drop # A record that could not be masked must not leave.
    - name: bank
      protocol: otlp-grpc
      listen: 0.0.0.0:4319
      forward_to: gateway.bank.svc:4317
      rules_file: bank.dsl
# Each set of rules has workers of its own.
resources:
  requests: { memory: 768Mi }
  limits: { memory: 768Mi }
