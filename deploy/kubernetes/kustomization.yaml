# The five services. Kafka, Cassandra and the bucket are yours to provide: see docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: vitalstream

resources: [namespace.yaml, deployments.yaml, services.yaml]

patches:
  - path: every-deployment.yaml
    target: { kind: Deployment }

labels:
  - pairs: { app.kubernetes.io/name: vitalstream }
    includeSelectors: true

images:
  - { name: vitalstream, newName: registry.example.com/vitalstream, newTag: 0.2.0 }

# A generated name ends in a hash of the content, so a change of either restarts the pods.
configMapGenerator:
  - { name: settings, envs: [settings.env] }

secretGenerator:
  - { name: secrets, envs: [secrets.env] }
