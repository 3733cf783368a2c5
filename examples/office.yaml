# An everyday ring: a file server and its clients on FDDI, where a token is lost now and then.
# How often does a frame wait longer than 5 ms, and than 20 ms?
#
#   fddisim run examples/office.yaml

ring: {protocol: timed-token, stations: 12, fibre: 2 km, ttrt: 8 ms}
traffic:
  - {name: server, stations: 1, load: 0.15, frame: 4096 byte}
  - name: clients
    stations: 2-12
    load: 0.1
    frame: {histogram: {64 byte: 7, 576 byte: 4, 1500 byte: 1}}
    deadline: [5 ms, 20 ms]
faults: {token_loss: 1.0e-9}   # for each token pass
