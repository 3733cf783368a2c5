ring: {stations: 4, switchover: 5 us}
traffic:
  - {name: "007", stations: [1, 3], load: 0.2, frame: {exponential: 2 kbit}, buffer: 4}
  - {name: bulk, load: 0.2, frame: 4 kbit}
deadline: 150 us
faults: {token_loss: 1.0e-4, recovery: 200 us}
estimator: {method: injection, precision: 0.3, validate: true, extrapolate: [1.0e-6]}
