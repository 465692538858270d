# bjc run ppo.yaml
seeds: 1..3
optimizers:
  - method: ppo
    command: [python3, ppo.py]
    hands: 1e6
    params:
      entropy: [0.01, 0.03]
  - method: reinforce
    hands: 1e6
