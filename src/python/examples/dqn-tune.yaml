# The search that chose the defaults of dqn.py: bjc run dqn-tune.yaml
seeds: 1..2
halving: {first: 5e5, keep: 0.33}
optimizers:
  - method: dqn
    command: [python3, dqn.py]
    hands: 9.8e5
    params:
      lr: [3e-3, 1e-2]
      weight_decay: [0.03, 0.3]
      temperature: [0.1, 0.2]
