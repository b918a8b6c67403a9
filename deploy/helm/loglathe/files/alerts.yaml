# Prometheus alerts. Each description says what to do. Their tests are in test/interop/deploy/alert-cases.yaml.
groups:
  - name: loglathe
    rules:
      - alert: LoglatheRequestsLost
        expr: sum by (namespace, job, listener, cause) (increase(loglathe_requests_total{verdict="never"}[10m])) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.listener }} refused requests for good, with the cause {{ $labels.cause }}."
          description: >-
            Shippers drop these requests. For next_hop, read the next hop's log. For too_large, send smaller batches
            or raise limits.request_bytes. For malformed, check the shipper's protocol and compression.

      - alert: LoglatheRecordsRejected
        expr: sum by (namespace, job, listener) (increase(loglathe_records_rejected_total[10m])) > 0
        labels: { severity: critical }
        annotations:
          summary: "The next hop of {{ $labels.listener }} rejected records."
          description: >-
            Nobody sends them again. The shipper's log has the next hop's reason. Change the rules or the next hop's
            limits to fit it.

      - alert: LoglatheDown
        expr: up{job=~".*loglathe.*"} == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer scrapes."
          description: >-
            Read the pod's events and its last log. If it was killed for memory, raise the limit. If it runs, check
            that the network policy admits Prometheus.

      - alert: LoglatheNotReady
        expr: loglathe_ready == 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} is not ready."
          description: >-
            Ask /readyz. With starting, it waits for a store that the log names. With unable, its workers cannot load
            the rules, so run loglathe check.

      - alert: LoglatheListenerNotReady
        expr: loglathe_listener_ready == 0 and on (job, instance) loglathe_ready == 1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} serves other listeners, but has no rules for {{ $labels.listener }}."
          description: >-
            Its shippers retry until their buffers are full. Ask /readyz/NAME. With starting, it waits for a store that
            the log names. With unable, run loglathe check and correct the listener's rules.

      - alert: LoglatheNextHopFailing
        expr: |-
          sum by (namespace, job, listener) (rate(loglathe_next_hop_requests_total{verdict="later"}[5m]))
            / sum by (namespace, job, listener) (rate(loglathe_next_hop_requests_total[5m])) > 0.1
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: "Over a tenth of the messages to the next hop of {{ $labels.listener }} fail."
          description: >-
            Shippers retry until their buffers are full. The log has the next hop's status or the connection's error.
            Check forward_to, its token and certificate, and the next hop's health.

      - alert: LoglatheNextHopSlow
        expr: |-
          histogram_quantile(0.99,
            sum by (namespace, job, listener, le) (rate(loglathe_next_hop_seconds_bucket[5m]))) > 5
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The next hop of {{ $labels.listener }} takes over 5 s for some messages."
          description: >-
            Give the next hop more capacity, since more replicas of loglathe will not help. A message that reaches
            next_hop.timeout is sent again and can arrive twice.

      - alert: LoglatheRequestsDelayed
        expr: |-
          sum by (namespace, job, listener, cause) (rate(loglathe_requests_total{cause=~"busy|not_ready|abandoned"}[5m]))
            / ignoring (cause) group_left sum by (namespace, job, listener) (rate(loglathe_requests_total[5m])) > 0.05
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "Over 5% of the requests to {{ $labels.listener }} must be sent again, with the cause {{ $labels.cause }}."
          description: >-
            For busy, add replicas unless the next hop is slow. For not_ready, look at the stores and the workers. For
            abandoned, raise the shipper's time-out above next_hop.timeout.

      - alert: LoglatheTokenRefused
        expr: sum by (namespace, job, listener) (rate(loglathe_requests_total{cause="unauthenticated"}[5m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "A shipper keeps sending to {{ $labels.listener }} without the right token."
          description: >-
            Its records wait in its buffer. Find the shipper whose log reports the refusal, and give it the listener's
            current token.

      - alert: LoglatheRecordsFailing
        expr: |-
          sum by (namespace, job, listener) (rate(loglathe_records_failed_total[5m]))
            / sum by (namespace, job, listener) (rate(loglathe_records_in_total[5m])) > 0.01
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The rules fail on over 1% of the records of {{ $labels.listener }}."
          description: >-
            These records leave untransformed, or are dropped where on_error is drop. loglathe_rule_errors_total names
            the line, and a failed record's __error__ says why.

      - alert: LoglatheRulesOutdated
        expr: loglathe_rules_current == 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} could not load its changed configuration."
          description: >-
            It runs the old rules, but a new pod would have none. loglathe_listener_rules_current says for which
            listeners. Run loglathe check on the configuration, and correct it or roll it back.

      - alert: LoglatheRestartNeeded
        expr: loglathe_restart_needed == 1
        for: 30m
        labels: { severity: info }
        annotations:
          summary: "{{ $labels.instance }} has changes that only a restart applies."
          description: >-
            Restart the pods one after another, as kubectl rollout restart does.

      - alert: LoglatheWorkersLost
        expr: increase(loglathe_worker_restarts_total[30m]) > 2
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} keeps losing workers, with the cause {{ $labels.cause }}."
          description: >-
            For memory, raise the memory limit or send smaller batches. For hang, look for a throttled CPU and profile
            the rules. For crash, report a bug with the log.

      - alert: LoglatheStoreDown
        expr: loglathe_store_up == 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} cannot read {{ $labels.store }}."
          description: >-
            A table keeps its last good rows, and requests that need a look-up wait. The log has the error. Check the
            store, its credentials and the network policy.

      - alert: LoglatheTableEmptied
        expr: loglathe_store_rows == 0 and max_over_time(loglathe_store_rows[1d]) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "The table from {{ $labels.store }} has become empty."
          description: >-
            Records now pass without what it added. Check the job that fills the source.

      - alert: LoglatheRecordingIncomplete
        expr: increase(loglathe_batches_unrecorded_total[15m]) > 0
        labels: { severity: info }
        annotations:
          summary: "{{ $labels.instance }} left batches out of its recording, with the cause {{ $labels.cause }}."
          description: >-
            Delivery is not affected. For disk_error and slow_disk, check the volume of record.directory.
