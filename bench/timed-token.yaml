# The middle cell's frames, load and losses on the full MAC.
ring: {protocol: timed-token, stations: 20, fibre: 14.24 km, ttrt: 8 ms}
traffic: {load: 0.5, frame: 292 byte}
deadline: 1.024 ms
faults: {token_loss: 5.0e-5}
