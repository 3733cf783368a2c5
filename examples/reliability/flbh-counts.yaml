# Table 1 of W. E. Smith and K. S. Trivedi, "Dependability evaluation of a class of multi-loop
# topologies for local area networks": the chance that each link failure is the fatal one.
network: {topology: flbh}
components:
  link: {reliability: 0.7}
sweep:
  size: [4, 9, 16]
