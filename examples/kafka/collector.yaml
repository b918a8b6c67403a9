# One replica: the topic logs.raw -> the sidecar -> the topic logs.clean. Start up to as many as there are partitions.
#   loglathe serve sidecar.yaml &
#   BROKERS=kafka:9092 otelcol-contrib --config collector.yaml
# Nothing here has a queue, so an offset is committed only when the broker has stored all that its message became.
receivers:
  kafka:
    brokers: ["${env:BROKERS}"]
    group_id: loglathe
    initial_offset: earliest
    logs: { topics: [logs.raw], encoding: otlp_proto } # A message is a batch, best of about 1,000 records.
    message_marking: { after: true, on_error: false } # By default a message is marked before it is processed.
    error_backoff: { enabled: true, initial_interval: 1s, max_interval: 10s, multiplier: 2, max_elapsed_time: 0 }
  otlp/back:
    protocols:
      grpc: { endpoint: 127.0.0.1:14317 }

exporters:
  otlp_grpc/sidecar:
    endpoint: 127.0.0.1:4317
    tls: { insecure: true }
    compression: none
    timeout: 60s # Longer than the sidecar's `next_hop.timeout`.
    sending_queue: { enabled: false }
    retry_on_failure: { enabled: false } # The receiver retries, and stops when it loses the partition.
  kafka:
    brokers: ["${env:BROKERS}"]
    logs: { topic: logs.clean, encoding: otlp_proto }
    producer: { required_acks: -1, compression: lz4 } # -1 waits for all replicas that are in sync.
    timeout: 20s
    sending_queue: { enabled: false }
    retry_on_failure: { enabled: false }

service:
  telemetry:
    metrics:
      readers:
        - pull: { exporter: { prometheus: { host: 127.0.0.1, port: 8888 } } }
  pipelines:
    logs/in: { receivers: [kafka], exporters: [otlp_grpc/sidecar] }
    logs/out: { receivers: [otlp/back], exporters: [kafka] }
