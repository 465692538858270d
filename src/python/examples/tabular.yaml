# bjc run tabular.yaml
seeds: 1..3
optimizers:
  - method: tabular                 # any name but a built-in method's
    command: [python3, tabular.py]  # the script is sent to each worker
    hands: 2e5
    params:                         # run.params; a list is an axis
      epsilon: [0.1, 0.5]
      decay: [0.8, 1.0]
  - method: q-learning              # a built-in method, to compare with
    hands: 2e5
