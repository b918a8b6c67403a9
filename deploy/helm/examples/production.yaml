# Two listeners behind a token, a table, a salt from a Secret, a closed network, and monitoring.
#   kubectl create secret generic loglathe --from-literal=token=… --from-literal=salt=…
config:
  rules_file: rules.dsl
  on_error: drop # A record that could not be masked must not leave.
  params: { salt: "${SALT}" }
  limits: { in_flight_bytes: 33554432 }
  listeners:
    - protocol: otlp-http
      listen: 0.0.0.0:4318
      token_file: ../secrets/loglathe/token
      forward_to: gateway.logging.svc:4318
    - protocol: vector
      listen: 0.0.0.0:6000
      token_file: ../secrets/loglathe/token
      forward_to: gateway.logging.svc:6000
      next_hop: { timeout: 20s }
files:
  rules.dsl: |
    e_drop(op_eq(v("level"), "debug"))
    e_drop_fields("password")
    e_table_map(tab_parse_csv(res_file("teams.csv")), "app", "team")
    e_if(e_has("email"), e_set("email", sha1_encoding(op_add("${salt}", v("email")))))
  teams.csv: |
    app,team
    orders,checkout
secrets: [loglathe]
env:
  - name: SALT
    valueFrom:
      secretKeyRef: { name: loglathe, key: salt }

check: { strict: true }
resources:
  requests: { cpu: "2", memory: 1Gi }
  limits: { cpu: 2500m, memory: 1Gi }
autoscaling: { minReplicas: 3, maxReplicas: 30 }
networkPolicy:
  enabled: true
  shippers:
    - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: logging } }
  scrapers:
    - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }
  egress:
    - to:
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: logging } }
      ports: [{ port: 4318 }, { port: 6000 }]
serviceMonitor: { enabled: true, labels: { release: prometheus } }
prometheusRule: { enabled: true, labels: { release: prometheus } }
dashboard: { enabled: true }
