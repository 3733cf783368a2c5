network: {topology: dual-ring, stations: 7}
components: {fibre: {failure_rate: 0.001 /h}}
repair_rate: 1 /h
times: [5 h, 50 h]
