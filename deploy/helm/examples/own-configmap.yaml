# A fixed number of replicas, whose rules another team keeps in a ConfigMap.
#   kubectl create configmap shop-rules --from-file=rules.dsl
config:
  rules_file: rules.dsl
  listeners:
    - protocol: forward
      listen: 0.0.0.0:24224
      forward_to: aggregator.logging.svc:24224
existingConfigMap: shop-rules
autoscaling: { enabled: false }
replicas: 3
disruptionBudget: { maxUnavailable: 34% }
