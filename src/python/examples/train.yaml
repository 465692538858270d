# bjc run train.yaml
seeds: 1..3
optimizers:
  - method: mine                  # any name but a built-in method's
    command: [python3, train.py]  # the script is sent to each worker
    hands: 1e5
    params:                       # run.params; a list is an axis
      epsilon: [0.05, 0.3]
