# What does loss cost? Compare network_seconds and retransmissions; the transcripts stay the same.
#   chromesh sweep examples/experiments/loss.yaml --out loss.csv
graphs:
  - ../campus.yaml
  - {generate: regular 200 4, seed: 1}
algorithms: [branching, {name: heartbeat, rounds: 20}]
modes: [thread]
faults:
  - none
  - {name: loss 1%, links: [{drop: 0.01}]}
  - {name: loss 10%, links: [{drop: 0.1}]}
  - {name: loss 30%, links: [{drop: 0.3}]}
repeats: 3
