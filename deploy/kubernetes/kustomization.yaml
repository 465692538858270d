apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [coordinators.yaml, workers.yaml]
images:
  # Set newName and newTag to where you pushed the image.
  - {name: bjc, newName: bjc, newTag: 2.0.0}
