# The four tables of J. Malinowski, "Double Ring with Redundant Nodes - a Model of Highly Reliable
# Ring Network": the single ring, the wrapping double ring and DRRN, with perfect links.
network:
  - {name: R1, topology: simple-ring}
  - {name: R2, topology: wrapping-ring}
  - {name: R3, topology: drrn}
sweep:
  size: [4, 6, 8, 12]
  components.node.reliability: [0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99, 0.995, 0.999, 0.9995, 0.9999]
