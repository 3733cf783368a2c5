# An everyday FDDI ring, which the speed benchmark varies with --set. ns3_mac.cpp has the same.
ring: {protocol: timed-token, stations: 10, fibre: 4 km, ttrt: 8 ms}
traffic: {load: 0.4, frame: {histogram: {64 byte: 7, 576 byte: 4, 1500 byte: 1}}}
deadline: 200 us
faults: {token_loss: 1.0e-7}
