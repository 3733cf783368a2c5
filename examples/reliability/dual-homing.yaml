# Table 1 of G. D. Nguyen, "Reliability Analysis for FDDI Dual Homing Networks": one pair of
# concentrators against the dual ring, with the bound beside it. The printed rows for 5, 10, 15, 20,
# 30, 40 and 50 stations fit the policy `free`, and the others the paper's theorem.
#
# For Table 2, with three pairs, add:
#   --set network.published.pairs=3 --set network.priority.pairs=3 --set network.free.pairs=3
#   --set 'sweep.size=[21, 39, 48]'
network:
  - {name: published, topology: dual-homing, policy: published}
  - {name: priority, topology: dual-homing, policy: priority}
  - {name: free, topology: dual-homing, policy: free}
  - {topology: dual-ring}
components:
  drop_fibre: &each {failure_rate: 0.001 /h}
  root_fibre: *each
  concentrator: *each
  fibre: *each
times: [5 h, 10 h, 50 h]
sweep:
  size: [5, 10, 15, 20, 21, 30, 39, 40, 48, 50]
