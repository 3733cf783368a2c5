# One lost token, step by step. Station 3 loses it, TVX runs out 2.5 ms later, the stations bid, and
# station 2 wins with the shortest T_Req. Nobody may use the first rotation of the new token, and only
# synchronous frames the second.
#
#   fddisim trace examples/token-loss.yaml --html timeline.html --pcap ring.pcap
ring:
  protocol: timed-token
  stations: 4
  fibre: 20 km
  ttrt: 8 ms
  t_req: {2: 4 ms}
  sync_allocation: {1: 100 us}
traffic:
  - {name: voice, class: sync, stations: 1, period: 2 ms, phase: 1 ms, frame: 500 byte, deadline: 1 ms}
  - {name: data, stations: 4, period: 5 ms, phase: 0 ms, frame: 1500 byte, message: 2}
faults:
  script:
    - {fault: token-loss, token: 7}
