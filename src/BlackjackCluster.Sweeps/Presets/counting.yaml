# The study's positive control: on six decks, learners find what to count and when to raise the bet.
# The report also runs the paper's bet search on this shoe and on an infinite one.
name: counting
rules: six-deck
seeds: 1..3
optimizers:
  - method: q-learning
    hands: 3e7
  - method: reinforce
    hands: 3e7
  - method: spsa
    hands: 1e8
  - method: cem
    hands: 1e8
