network:
  - {topology: flbh, nodes: 4, scheme: approx}
  - {topology: drdt, kind: II, stages: 3}
  - {topology: dual-homing, stations_per_pair: 2, components: {drop_fibre: {mtbf: 100 h}}}
components: {node: {mtbf: 1000 h}, link: {mtbf: 100 h}}
times: 5 h
sweep: {repair_rate: [1 /h]}
