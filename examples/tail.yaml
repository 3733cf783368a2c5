# How the miss probability falls with the deadline, for three chances of losing the token. This is the
# plot in the README.
#
#   fddisim run examples/tail.yaml --html tail.html
ring:
  stations: 20
  switchover: 4.22 us
traffic:
  load: 0.25
  frame: 3840 bit
deadline: {from: 0.5 ms, to: 2.25 ms, step: 0.25 ms}
faults:
  recovery: {uniform: [0.4 ms, 1.2 ms]}
estimator:
  precision: 0.3
sweep:
  faults.token_loss: [1.0e-4, 1.0e-5, 1.0e-6]
