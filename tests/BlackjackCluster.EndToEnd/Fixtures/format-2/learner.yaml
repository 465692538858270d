name: learner
seeds: 1
optimizers:
  - method: mine
    command: [python3, learner.py]
    hands: 250
    params:
      kind: [small, large, broken]
  - {method: q-learning, hands: 1000}
