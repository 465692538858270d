# The same cluster, with workers that run your own learners.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../kubernetes]
patches:
  - target: {kind: Deployment, name: bjc-worker}
    patch: |
      - {op: replace, path: /spec/template/spec/containers/0/image, value: bjc-learners}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --allow-commands}
      # Ask for what your learners need. Under a limit, Kubernetes would kill the worker along with one of them.
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests/memory, value: 2Gi}
      # The pod's first process then reaps those that learners leave behind.
      - {op: add, path: /spec/template/spec/shareProcessNamespace, value: true}
images:
  # Set newName and newTag to where you pushed the image.
  - {name: bjc-learners, newName: bjc-learners, newTag: 2.0.0}
