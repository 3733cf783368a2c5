ring: {stations: 4, switchover: {exponential: 5 µs}, rate: 100 Mbps}
traffic:
  - &flow {name: a, load: 10%, frame: {histogram: {64 Bytes: 1, 1e3 bit: 2}}}
  - {<<: *flow, name: b, stations: 2-3}
deadline: {from: 1 ms, to: 3 ms, step: 1 ms}
sweep: {ring.service: [gated, {1-3: 2}]}
