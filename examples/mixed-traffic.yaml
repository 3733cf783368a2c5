# Periodic control frames that share a ring with a file server and office traffic.
#
#   fddisim run examples/mixed-traffic.yaml
#
# The sweep asks what it costs the control frames to let the server send more on each visit.
ring:
  stations: 12
  switchover: 5 us
traffic:
  - name: control
    stations: 2-5
    period: 2 ms
    jitter: 0.2 ms
    frame: 128 byte
    deadline: 1.5 ms
  - name: server
    stations: 1
    load: 0.25
    frame: 1500 byte
    deadline: 6 ms
  - name: office
    stations: 6-12
    load: 0.15
    frame: {histogram: {64 byte: 0.6, 576 byte: 0.25, 1500 byte: 0.15}}
faults:
  token_loss: 1.0e-6
  recovery: {uniform: [2.5 ms, 8 ms]}
  return: 1
sweep:
  ring.service: [1-limited, {1: 4-limited}, {1: gated}]
