# The comparisons of W. E. Smith and K. S. Trivedi, "Dependability evaluation of a class of
# multi-loop topologies for local area networks": the approximation between its two bounds, the
# improvement over the simple and the bypass ring, availability, and the break-even coverage.
network:
  - {name: approx, topology: flbh, scheme: approx}
  - {name: worst, topology: flbh, scheme: worst}
  - {name: best, topology: flbh, scheme: best}
  - {topology: simple-ring}
  - {topology: bypass-ring, coverage: 0.9}
components:
  link: {failure_rate: 0.001 /h}
  node: {failure_rate: 0.002 /h}
repair_rate: 1 /h
sweep:
  size: [9, 16, 36, 100]
