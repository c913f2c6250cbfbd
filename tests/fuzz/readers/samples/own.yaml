version: 1
vertices: [&v a, {name: null, x: 1, y: 2}]
edges:
  - &e [*v, "b"]
  - *e
  - {source: b, target: c}
