# A network of your own: which part of this campus backbone most deserves a spare?
network:
  topology: graph
  file: campus.csv
  terminals: [Computing, Library, Hospital]
components:
  link: {mtbf: 8 y}      # unless the file has a figure for it
  node: {mtbf: 40 y}
times: [30 d, 1 y]
repair_rate: 4 /d
