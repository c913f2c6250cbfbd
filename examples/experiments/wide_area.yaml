# How does completion time depend on real latencies, heavy-tailed jitter, bursty loss, a rate limit
# or one slow vertex, and what does the barrier itself cost? The first plot of the page says.
#   chromesh sweep examples/experiments/wide_area.yaml --out wide_area.csv --report wide_area.html
graphs: [../europe.yaml]
modes: [virtual]
faults:
  - name: distance on links only
    links: [&fiber {delay_ms: {from: distance}}]
  - name: distance on links and control
    links: [*fiber]
    control: &coordinator {at: Frankfurt}
  # Each of the others adds one thing to that.
  - name: with Pareto jitter
    links: [*fiber, {jitter_ms: [2, 10], jitter_shape: pareto}]
    control: *coordinator
  - name: with bursty loss
    links: [*fiber, {burst: {enter: [0.01, 0.05], leave: 0.3}}]
    control: *coordinator
  - name: with rate limit
    links: [*fiber, {rate_kbit: [256, 32]}]
    control: *coordinator
  - name: with slow Vienna
    links: [*fiber]
    control: *coordinator
    vertices: [{vertex: Vienna, step_ms: [10, 50]}]
id_seeds: [1..20]
repeats: 10
