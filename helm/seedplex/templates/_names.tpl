{{/* The name is cut to 52 characters, so that it fits a StatefulSet's revision label together with a hash. */}}
{{- define "seedplex.name" -}}
{{- $name := ternary .Release.Name (printf "%s-seedplex" .Release.Name) (contains "seedplex" .Release.Name) -}}
{{- $name | trunc 52 | trimSuffix "-" -}}
{{- end -}}

{{- define "seedplex.selector" -}}
app.kubernetes.io/name: seedplex
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "seedplex.labels" -}}
{{ include "seedplex.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
{{- end -}}
