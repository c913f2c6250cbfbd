# How do rounds, messages and longest_chain grow with n? The simulator gives the same figures for
# these as sockets do, and no two repeats would differ.
#   chromesh sweep examples/experiments/scaling.yaml --out scaling.csv
graphs:
  - {generate: regular 100 3}
  - {generate: regular 1000 3}
  - {generate: regular 10000 3}
  - {generate: regular 100000 3}
algorithms: [branching, adaptive, vizing, greedy]
modes: [sim]
