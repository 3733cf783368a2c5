# The tables of J.-H. Lim, C.-H. Lee and B.-Y. Cho, "Using Minimal Path Sets for the Evaluation of
# the Reliability of DRDT Interconnection Networks": the MTTF at 4 stages, in units of a node's, and
# the numbers of minimal path sets up to 15 stages.
network:
  - {name: I, topology: drdt, kind: I}
  - {name: II, topology: drdt, kind: II}
  - {name: III, topology: drdt, kind: III}
  - {name: SR, topology: drdt, kind: SR}
  - {name: UDLR, topology: drdt, kind: UDLR}
components:
  node: {mtbf: 1 h}
times: 0.1 h
sweep:
  size: [4, 15]
