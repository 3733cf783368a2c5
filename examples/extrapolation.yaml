# The middle cell of the published study from p = 1e-8 to 1e-4, all from one run.
#
#   fddisim run examples/extrapolation.yaml
#
# Only the weights of the two streams depend on p, so the run also gives the best allocation and the
# speed-up at each p. Add --set estimator.method=auto to count second losses too, and to hold every
# p to the precision.
ring:
  stations: 20
  switchover: 4.22 us
traffic:
  load: 0.5
  frame: 2560 bit
deadline: 2 ttrt
faults:
  token_loss: 5.0e-5
  recovery: {uniform: [0.5 ttrt, 1.5 ttrt]}
estimator:
  method: injection
  affected_passes: 1000
  precision: 0.01
  extrapolate: [1.0e-8, 3.0e-8, 1.0e-7, 3.0e-7, 1.0e-6, 3.0e-6, 1.0e-5, 3.0e-5, 1.0e-4]
  validate: true
