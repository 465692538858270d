# bjc run cartpole.yaml
rules: none
objective: {maximize: rollout/ep_rew_mean}
seeds: 1..2
search: tpe
halving: {first: 3e4, keep: 0.3}
confirm: {seeds: 101..105}
optimizers:
  - method: ppo
    command: [python3, cartpole.py]
    steps: 2e5
    params:
      learning_rate: {log-uniform: [1e-4, 1e-2], samples: 12}
      gae_lambda: {uniform: [0.8, 1.0]}
