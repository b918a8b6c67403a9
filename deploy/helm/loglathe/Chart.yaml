apiVersion: v2
name: loglathe
description: A shared stage that runs log-transformation rules between shippers and their next hop
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.29.0-0"
keywords: [logs, opentelemetry, vector, fluent-bit]
