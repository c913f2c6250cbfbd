# A bad network, for any graph:
#   chromesh run examples/campus.yaml --faults examples/faults/lossy.yaml
seed: 7
links:
  - {drop: 0.3, duplicate: 0.05, corrupt: 0.01, delay_ms: 1, jitter_ms: 2}
