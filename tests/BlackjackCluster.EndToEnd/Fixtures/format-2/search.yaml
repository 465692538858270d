name: search
seeds: 1
search: {sampler: tpe, window: 2}
optimizers:
  - method: reinforce
    hands: 256
    sharing: totals
    learning-rate: {log-uniform: [1e-3, 1], samples: 14}
