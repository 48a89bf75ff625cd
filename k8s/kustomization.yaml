# seedplex.yaml is generated from the Helm chart with its default values, so do not edit it. Change
# it through an overlay, as docs/deploy.md shows.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - seedplex.yaml
