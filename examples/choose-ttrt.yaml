# Choosing a TTRT, after Jain, "Performance analysis of FDDI token ring networks: effect of
# parameters and guidelines for setting TTRT". Every station always has data to send. A longer TTRT
# wastes less of the line (utilisation), and makes a station wait longer for its turn (longest access
# delay). On a long ring the gain flattens out at about 8 ms, while the delay goes on growing.
#
#   fddisim check examples/choose-ttrt.yaml     what the formulas say
#   fddisim run examples/choose-ttrt.yaml       what the protocol does
ring:
  protocol: timed-token
  stations: 100
  station_latency: 1 us
traffic:
  saturated: true
  frame: 500 byte
sweep:
  ring.fibre: [4 km, 200 km]
  ring.ttrt: [4 ms, 8 ms, 16 ms]
