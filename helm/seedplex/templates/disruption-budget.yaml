apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "seedplex.name" . }}
  labels:
    {{- include "seedplex.labels" . | nindent 4 }}
spec:
  maxUnavailable: 1
  # No pod is ready while Kafka is unreachable, and that must not block the draining of a node.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "seedplex.selector" . | nindent 6 }}
