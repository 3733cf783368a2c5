# What the fast methods gain over direct simulation.
#
#   fddisim compare examples/speedup.yaml
#
# The gain is large at low load, where losses cause nearly all misses, and vanishes at high load,
# where queueing does.
ring:
  stations: 20
  switchover: 4.22 us
traffic:
  frame: 2560 bit
deadline: 2 ttrt
faults:
  token_loss: 5.0e-5
  recovery: {uniform: [0.5 ttrt, 1.5 ttrt]}
estimator:
  affected_passes: 1000
  precision: 0.02
sweep:
  traffic.load: [0.25, 0.4, 0.5, 0.6, 0.75]
