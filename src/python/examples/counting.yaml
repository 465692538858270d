# bjc run counting.yaml
name: python-counting
rules: six-deck
seeds: 1
optimizers:
  - method: linear
    command: [python3, counting.py]
    hands: 2e7
