# A bad day on the campus network. The coloring is the same as on a good one:
#   chromesh run examples/campus.yaml --faults examples/faults/outages.yaml
seed: 7
links:
  - {between: [core-north, core-east], one_way: true, drop: 0.5}
events:
  - {round: 1, partition: [core-north, library, physics], for_ms: 300}
  - {round: 3, crash: law}
  - {round: 5, pause: music, for_ms: 200}
  - {round: 9, crash: core-south}
