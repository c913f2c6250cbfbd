# What does delay cost, how much of it does bandwidth buy back, and what if rounds do not wait?
#   chromesh sweep examples/experiments/delay.yaml --out delay.csv
graphs: [../campus.yaml]
modes: [thread]
bandwidths: [16, default, 256]
faults:
  - none
  - {name: 1 ms, links: [{delay_ms: 1}]}
  - {name: 10 ms, links: [{delay_ms: 10}]}
  - {name: 0 to 10 ms, links: [{jitter_ms: 10}]}
  - {name: 0 to 10 ms with a deadline of 9, links: [{jitter_ms: 10}], round_deadline_ms: 9}
repeats: 3
