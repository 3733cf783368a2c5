ring: {stations: 1, switchover: 4.22 us}
traffic: {load: 0.5, frame: 2560 bit}
target: 1.0e-9
estimator: {precision: 0.3}
