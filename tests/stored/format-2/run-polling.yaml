ring: {stations: 20, switchover: 4.22 us}
traffic: {load: 0.5, frame: 2560 bit}
deadline: 2 ttrt
faults: {token_loss: 5.0e-5, recovery: {uniform: [0.5 ttrt, 1.5 ttrt]}}
estimator: {method: injection, affected_passes: 1000, max_time: 1 h}
sweep: {estimator.precision: [0.2, 0.01]}
