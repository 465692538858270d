# Five methods, each tuned on one seed and then confirmed on five fresh ones:
#   bjc run docs/sweeps/compare.yaml --files src/python/examples
# The budgets are small, so that it takes a few minutes.
seeds: 1
rank-by: ev_greedy
confirm: {seeds: 101..105, hands: 5e4}
optimizers:
  - method: monte-carlo
    label: Monte Carlo
    command: [python3, train.py]
    hands: 5e4
    params: {epsilon: [0.05, 0.2, 0.5]}
  - method: dqn
    label: DQN
    command: [python3, dqn.py]
    hands: 5e4
    params: {lr: [1e-3, 3e-3, 1e-2], num_envs: 256}
  - method: ppo
    label: PPO
    command: [python3, sb3_ppo.py]
    hands: 5e4
    params: {learning_rate: [1e-3, 3e-3, 1e-2]}
  - method: q-learning
    label: Q-learning
    hands: 5e4
    exploration: [1, 2, 4]
  - method: reinforce
    label: REINFORCE
    hands: 5e4
    sharing: totals
    learning-rate: [1e-2, 3e-2, 1e-1]
