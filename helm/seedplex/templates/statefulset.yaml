apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ include "seedplex.name" . }}
  labels:
    {{- include "seedplex.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.replicas }}
  serviceName: {{ include "seedplex.name" . }}-pods
  # No pod waits for another, so one that cannot start holds up neither the rest nor its own repair.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      {{- include "seedplex.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "seedplex.labels" . | nindent 8 }}
      annotations:
        checksum/settings: {{ include "seedplex.properties" . | sha256sum }}
        {{- with .Values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "seedplex.pod" . | nindent 6 }}
      terminationGracePeriodSeconds: 60
      # Not a second spread constraint, since a node without a zone would then count for neither.
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels:
                    {{- include "seedplex.selector" . | nindent 20 }}
      topologySpreadConstraints:
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "seedplex.selector" . | nindent 14 }}
      containers:
        - name: seedplex
          {{- include "seedplex.container" . | nindent 10 }}
          args: [serve]
          env:
            - name: SEEDPLEX_CONFIG
              value: /etc/seedplex/settings/seedplex.properties
            # The pod's name is its name as a static member of the consumer group.
            - name: SEEDPLEX_INSTANCE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: SEEDPLEX_ADMIN_TOKEN
              valueFrom:
                secretKeyRef:
                  name: {{ .Values.auth.secret | quote }}
                  key: admin-token
            - name: SEEDPLEX_READ_TOKEN
              valueFrom:
                secretKeyRef:
                  name: {{ .Values.auth.secret | quote }}
                  key: read-token
                  optional: {{ not .Values.monitoring.podMonitor }}
            {{- with .Values.javaOpts }}
            - name: JAVA_OPTS
              value: {{ . | quote }}
            {{- end }}
          {{- with .Values.kafka.envSecret }}
          envFrom:
            - secretRef:
                name: {{ . | quote }}
          {{- end }}
          ports:
            - name: http
              containerPort: 8080
          # Liveness passes while Kafka is away or state restores, so neither causes a restart.
          startupProbe:
            httpGet: {path: /health/liveness, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/liveness, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # A rebalance makes all pods unready at once. A short one must not empty the Service.
          readinessProbe:
            httpGet: {path: /health/readiness, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 9
          # Requests still arrive until the Service has let go of the pod.
          lifecycle:
            preStop:
              exec:
                command: [sleep, "3"]
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
            - {name: settings, mountPath: /etc/seedplex/settings, readOnly: true}
            {{- if .Values.kafka.filesSecret }}
            - {name: kafka, mountPath: /etc/seedplex/kafka, readOnly: true}
            {{- end }}
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 256Mi
        - name: settings
          configMap:
            name: {{ include "seedplex.name" . }}
        {{- with .Values.kafka.filesSecret }}
        - name: kafka
          secret:
            secretName: {{ . | quote }}
        {{- end }}
  {{- if .Values.persistence.enabled }}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.persistence.storageClass }}
        storageClassName: {{ . | quote }}
        {{- end }}
        resources:
          requests:
            storage: {{ .Values.persistence.size }}
  {{- else }}
        - name: data
          emptyDir:
            sizeLimit: {{ .Values.persistence.size }}
  {{- end }}
