topology:
  nodes: {a: , b: }
  links:
    - endpoints: ["a:e1", {node: b}]
    - endpoints: ["a:e2", "host:x"]
