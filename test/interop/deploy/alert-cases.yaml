# For each alert, series that make it fire after 40 minutes, with the labels it then has, and series that come close
# and must not. The values are in promtool's notation, one a minute.
LoglatheRequestsLost:
  labels: { listener: vector, cause: too_large }
  fires:
    'loglathe_requests_total{listener="vector",verdict="never",cause="too_large"}': 0x35 1x5
  quiet:
    'loglathe_requests_total{listener="vector",verdict="never",cause="too_large"}': 0x5 1x35
    'loglathe_requests_total{listener="vector",verdict="later",cause="next_hop"}': 0+9x40
LoglatheRecordsRejected:
  labels: { listener: vector }
  fires: { 'loglathe_records_rejected_total{listener="vector"}': 0x35 1x5 }
  quiet: { 'loglathe_records_rejected_total{listener="vector"}': 7x35 0x5 }
LoglatheDown:
  labels: { job: logs-loglathe-headless, instance: a }
  fires: { 'up{job="logs-loglathe-headless",instance="a"}': 1x30 0x10 }
  quiet:
    'up{job="logs-loglathe-headless",instance="a"}': 1x37 0x3
    'up{job="other",instance="b"}': "0x40"
LoglatheNotReady:
  labels: { instance: a }
  fires: { 'loglathe_ready{instance="a"}': 1x25 0x15 }
  quiet: { 'loglathe_ready{instance="a"}': 1x35 0x5 }
LoglatheListenerNotReady:
  labels: { instance: a, listener: bank }
  fires:
    'loglathe_ready{instance="a"}': 1x40
    'loglathe_listener_ready{instance="a",listener="bank"}': "0x40"
    'loglathe_listener_ready{instance="a",listener="shop"}': 1x40
  quiet:
    'loglathe_ready{instance="a"}': 1x40
    'loglathe_listener_ready{instance="a",listener="bank"}': 1x37 0x3
    'loglathe_ready{instance="b"}': "0x40"
    'loglathe_listener_ready{instance="b",listener="bank"}': "0x40"
LoglatheNextHopFailing:
  labels: { listener: vector }
  fires:
    'loglathe_next_hop_requests_total{listener="vector",verdict="taken"}': 0+80x40
    'loglathe_next_hop_requests_total{listener="vector",verdict="later"}': 0+20x40
  quiet:
    'loglathe_next_hop_requests_total{listener="vector",verdict="taken"}': 0+95x40
    'loglathe_next_hop_requests_total{listener="vector",verdict="later"}': 0+5x40
    'loglathe_next_hop_requests_total{listener="idle",verdict="later"}': "0x40"
LoglatheNextHopSlow:
  labels: { listener: vector }
  fires:
    'loglathe_next_hop_seconds_bucket{listener="vector",le="5"}': 0+950x40
    'loglathe_next_hop_seconds_bucket{listener="vector",le="10"}': 0+1000x40
    'loglathe_next_hop_seconds_bucket{listener="vector",le="+Inf"}': 0+1000x40
  quiet:
    'loglathe_next_hop_seconds_bucket{listener="vector",le="5"}': 0+995x40
    'loglathe_next_hop_seconds_bucket{listener="vector",le="10"}': 0+1000x40
    'loglathe_next_hop_seconds_bucket{listener="vector",le="+Inf"}': 0+1000x40
LoglatheRequestsDelayed:
  labels: { listener: vector, cause: busy }
  fires:
    'loglathe_requests_total{listener="vector",verdict="taken"}': 0+90x40
    'loglathe_requests_total{listener="vector",verdict="later",cause="busy"}': 0+10x40
    'loglathe_requests_total{listener="vector",verdict="later",cause="abandoned"}': "0x40"
  quiet:
    'loglathe_requests_total{listener="vector",verdict="taken"}': 0+68x40
    'loglathe_requests_total{listener="vector",verdict="later",cause="busy"}': 0+2x40
    'loglathe_requests_total{listener="vector",verdict="later",cause="next_hop"}': 0+30x40
LoglatheTokenRefused:
  labels: { listener: vector }
  fires: { 'loglathe_requests_total{listener="vector",verdict="later",cause="unauthenticated"}': 0+1x40 }
  quiet: { 'loglathe_requests_total{listener="vector",verdict="later",cause="unauthenticated"}': 0x35 1+1x5 }
LoglatheRecordsFailing:
  labels: { listener: vector }
  fires:
    'loglathe_records_in_total{listener="vector"}': 0+1000x40
    'loglathe_records_failed_total{listener="vector"}': 0+20x40
  quiet:
    'loglathe_records_in_total{listener="vector"}': 0+1000x40
    'loglathe_records_failed_total{listener="vector"}': 0+5x40
LoglatheRulesOutdated:
  labels: { instance: a }
  fires: { 'loglathe_rules_current{instance="a"}': 1x25 0x15 }
  quiet: { 'loglathe_rules_current{instance="a"}': 1x38 0x2 }
LoglatheRestartNeeded:
  labels: { instance: a }
  fires: { 'loglathe_restart_needed{instance="a"}': 0x5 1x35 }
  quiet: { 'loglathe_restart_needed{instance="a"}': 0x30 1x10 }
LoglatheWorkersLost:
  labels: { instance: a, cause: memory }
  fires: { 'loglathe_worker_restarts_total{instance="a",cause="memory"}': 0x20 1x5 2x5 3x10 }
  quiet: { 'loglathe_worker_restarts_total{instance="a",cause="memory"}': 0x20 1x20 }
LoglatheStoreDown:
  labels: { instance: a, store: teams.csv }
  fires: { 'loglathe_store_up{instance="a",store="teams.csv"}': 1x25 0x15 }
  quiet: { 'loglathe_store_up{instance="a",store="teams.csv"}': 1x35 0x5 }
LoglatheTableEmptied:
  labels: { store: teams.csv }
  fires: { 'loglathe_store_rows{store="teams.csv"}': 50x30 0x10 }
  quiet:
    'loglathe_store_rows{store="teams.csv"}': 50x30 1x10
    'loglathe_store_rows{store="always-empty.csv"}': "0x40"
LoglatheRecordingIncomplete:
  labels: { instance: a, cause: slow_disk }
  fires: { 'loglathe_batches_unrecorded_total{instance="a",cause="slow_disk"}': 0x35 1x5 }
  quiet: { 'loglathe_batches_unrecorded_total{instance="a",cause="slow_disk"}': 0x5 1x35 }
