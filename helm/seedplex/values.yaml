replicas: 2

image:
  # Built from the project's Dockerfile, and pushed where the cluster can pull it.
  repository: seedplex
  # Empty is the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

auth:
  # A Secret with the key admin-token and, for readers and Prometheus, read-token.
  secret: seedplex-tokens

kafka:
  bootstrapServers: kafka:9092
  # For every Kafka client, such as security.protocol: SASL_SSL. These go into a ConfigMap.
  properties: {}
  # A Secret whose keys become environment variables, such as SEEDPLEX_KAFKA_SASL_JAAS_CONFIG.
  envSecret: ""
  # A Secret whose keys become files in /etc/seedplex/kafka, such as a trust store.
  filesSecret: ""

# Any setting of docs/settings.md that the chart does not set itself, by its full key.
# With --set, escape the dots: --set 'settings.seedplex\.log\.level=debug'
settings:
  seedplex.log.format: json
  # A pod that is back within this time keeps its layers, and nothing moves.
  seedplex.stream.failover: 30s

# Standing campaigns, by name:
#   spring:
#     schedule: 15m
#     command: {seedCount: 50}
campaigns: {}

# The heap takes 60% of the memory limit, and RocksDB a sixteenth. One thread samples for each
# processor of the CPU limit. Without a request for memory, Kubernetes requests the limit.
resources:
  requests:
    cpu: "1"
  limits:
    cpu: "2"
    memory: 2Gi

javaOpts: ""

# Kubernetes refuses a change to these on an existing StatefulSet.
persistence:
  # Without a volume, a replaced pod restores its layers from Kafka.
  enabled: true
  size: 10Gi
  # Empty is the cluster's default.
  storageClass: ""

networkPolicy:
  enabled: true
  # Who may call the HTTP port besides the pods of this namespace, as NetworkPolicy peers.
  from: []
  # Rules that allow Kafka. With any here, all else but DNS is denied.
  egress: []

monitoring:
  # The first two need the Prometheus Operator.
  podMonitor: false
  alerts: false
  # A ConfigMap with the label that Grafana's sidecar looks for.
  dashboard: false
  # For the PodMonitor and the PrometheusRule, so that your Prometheus selects them.
  labels: {}

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault

podAnnotations: {}
nodeSelector: {}
tolerations: []
