# A control network whose ring also carries file transfers, which take all that is left. The control
# frames are synchronous, so they meet their deadlines whatever the load, until a token is lost.
#
#   fddisim check examples/control.yaml                 what is guaranteed
#   fddisim run examples/control.yaml                   how often a lost token breaks that
#   fddisim trace examples/control.yaml --first-miss    how it happens
ring:
  protocol: timed-token
  stations: 20
  fibre: 4 km
  ttrt: 4 ms
  sync_allocation: {1: 50 us, 2-13: 10 us}
traffic:
  - name: setpoints
    class: sync
    stations: 1
    period: 20 ms
    message: 4
    frame: 100 byte
    deadline: 6 ms
  - name: sensors
    class: sync
    stations: 2-13
    period: 10 ms
    jitter: 0.5 ms
    frame: 64 byte
    deadline: 5 ms
  - name: transfers
    stations: 14-20
    saturated: true
    frame: 4096 byte
faults:
  token_loss: 3.0e-8
