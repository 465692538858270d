# The three searches that docs/performance.md compares with Optuna's. Repeat it with search-seed from 1 to 9.
seeds: 1..2
search: tpe
search-seed: 1
optimizers:
  - method: spsa
    hands: 200000
    sharing: nearby
    common-random-numbers: true
    a: {log-uniform: [0.01, 1000], samples: 96}
    c: {log-uniform: [0.01, 10]}
    alpha: {uniform: [0, 1]}
    gamma: {uniform: [0, 0.5]}
    stability: {log-uniform: [1, 10000]}
    hands-per-side: {integer: [50, 2000]}
  - method: reinforce
    hands: 100000
    learning-rate: {log-uniform: [1e-4, 10], samples: 96}
    batch: {log-integer: [64, 8192]}
    entropy: {log-uniform: [1e-3, 3]}
    baseline-rate: {log-uniform: [1e-3, 0.5]}
    sharing: {choice: [none, hands, totals, nearby]}
  - method: cem
    hands: 400000
    sharing: nearby
    population: {log-integer: [10, 200], samples: 96}
    elite: {uniform: [0.1, 0.6]}
    hands-per-member: {log-integer: [100, 2000]}
    sigma: {log-uniform: [0.05, 10]}
    floor-decay: {uniform: [0, 0.99]}
    common-random-numbers: {choice: [true, false]}
