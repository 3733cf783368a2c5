ring: {protocol: timed-token, stations: 4}
network: {topology: dual-ring}
components: {fibre: {mtbf: 100 h}}
repair_rate: 1 /h
traffic: {load: 0.2, frame: 500 byte}
deadline: 300 us
faults: {token_loss: 1.0e-6}
estimator: {precision: 0.5}
