# Which network should a plant buy? The same twenty stations and the same traffic run on an FDDI dual
# ring, with dual homing, and on a double ring with redundant nodes. A fibre fails once in five years,
# a concentrator once in twenty, and a repair takes four hours. docs/joined.md discusses the result.
#
#   fddisim run examples/three-networks.yaml
#   fddisim run examples/three-networks.yaml --set 'components.station={mtbf: 10 y}'
ring: {stations: 20, fibre: 4 km, ttrt: 4 ms}
traffic:
  - {name: control, class: sync, stations: 1-16, period: 20 ms, frame: 64 byte, deadline: 6 ms}
  - {name: logging, stations: 17-20, period: 10 ms, jitter: 1 ms, frame: 1500 byte}
faults:
  token_loss: 3.0e-8
repair_rate: 0.25 /h
sweep:
  network:
    - name: dual ring
      topology: dual-ring
      components: {fibre: &fibre {mtbf: 5 y}}
    - name: dual homing
      topology: dual-homing
      pairs: 2
      components: {drop_fibre: *fibre, root_fibre: *fibre, concentrator: &box {mtbf: 20 y}}
    - name: DRRN
      topology: drrn
      modules: 2
      components: {link: *fibre, node: *box}
