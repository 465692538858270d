# bjc run sb3_ppo.yaml
seeds: 1..2
optimizers:
  - method: ppo
    command: [python3, sb3_ppo.py]
    hands: 1e5
    params:
      learning_rate: [3e-4, 3e-3]
