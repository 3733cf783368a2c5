# The nine cells of van Moorsel, Haverkort and Niemegeers, "A Method for Analysing the Performance
# Aspects of the Fault-Tolerance Mechanisms in FDDI", by their method.
#
#   fddisim run examples/paper.yaml
#
# The cell with 1280-bit frames at load 0.75 is at 99.8 % of capacity, and warns that a loss does
# not fade. Two cells at load 0.25 warn that pairs of losses matter, which the method ignores.
# docs/injection-simulation.md sets the results beside the printed ones.
ring:
  stations: 20
  rate: 100 Mbit/s
  switchover: 4.22 us
  service: 1-limited
traffic:
  load: 0.5
  frame: 2560 bit
deadline: 2 ttrt          # ttrt is stations x frame time
faults:
  token_loss: 5.0e-5      # for each token pass
  recovery: {uniform: [0.5 ttrt, 1.5 ttrt]}
  return: random
estimator:
  method: injection
  affected_passes: 1000
  precision: 0.01         # the paper stopped at 0.10
seed: 1
sweep:
  traffic.frame: [1280 bit, 2560 bit, 3840 bit]
  traffic.load: [0.25, 0.5, 0.75]
