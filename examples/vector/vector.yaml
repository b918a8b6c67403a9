# app.log -> the sidecar -> main.ndjson, audit.ndjson and errors.ndjson, all in the current folder.
data_dir: .

# A line counts as read only when its last sink has it: each answer around the loop waits for the next.
acknowledgements:
  enabled: true

sources:
  app:
    type: file
    include: [app.log]
  from_sidecar:
    type: vector
    address: 127.0.0.1:6001

transforms:
  parsed:
    type: remap
    inputs: [app]
    source: . = object(parse_json(.message) ?? null) ?? .
  routes:
    type: route
    inputs: [from_sidecar]
    route:
      audit: .__output__ == "audit"
      errors: .__output__ == "errors"

sinks:
  to_sidecar:
    type: vector
    inputs: [parsed]
    address: 127.0.0.1:6000
    batch:
      max_bytes: 4000000 # There is no limit by default, and a request over `request_bytes` is dropped.
    buffer:
      type: memory
      max_events: 10000
      when_full: block
    request:
      concurrency: 32 # Keeps the pace with a slow sink. `none` keeps the order across retries instead.
      timeout_secs: 60 # Longer than the sidecar's `next_hop.timeout`.
  main:
    type: file
    inputs: [routes._unmatched]
    path: main.ndjson
    encoding: { codec: json }
  audit:
    type: file
    inputs: [routes.audit]
    path: audit.ndjson
    encoding: { codec: json }
  errors:
    type: file
    inputs: [routes.errors]
    path: errors.ndjson
    encoding: { codec: json }
