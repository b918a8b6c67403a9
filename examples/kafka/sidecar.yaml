rules_file: rules.dsl
on_error: drop # A record that could not be masked must not leave.
listeners:
  - protocol: otlp-grpc
    listen: 127.0.0.1:4317
    forward_to: 127.0.0.1:14317
    next_hop:
      max_message_bytes: 900kB # Each becomes one Kafka message, and the producer refuses those over 1 MB.
admin: 127.0.0.1:9464
