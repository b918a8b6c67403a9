apiVersion: v2
name: sidecar-example
description: An application whose logs pass through loglathe before they leave the pod
version: 0.1.0
kubeVersion: ">=1.29.0-0"
dependencies:
  - name: loglathe
    version: 0.1.0
    repository: file://../loglathe
