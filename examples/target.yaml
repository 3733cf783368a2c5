# Which deadline can this ring promise to all but one frame in a billion?
#
#   fddisim run examples/target.yaml
#
# The run prints the tail curve, the deadline, and how many losses it takes to cause a miss.
ring:
  stations: 20
  switchover: 4.22 us
traffic:
  load: 0.25
  frame: 3840 bit
target: 1.0e-9
faults:
  token_loss: 3.0e-8      # the paper's figure for real FDDI
  recovery: {uniform: [0.4 ms, 1.2 ms]}
