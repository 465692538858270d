# bjc run dqn.yaml
seeds: 101..105
optimizers:
  - method: dqn
    command: [python3, dqn.py]
    hands: 9.8e5  # the generation that reaches this ends below a million
