graph [ directed 1
  node [ id 1 label "K&#246;ln" graphics [ x 1 ] ]
  node [ id 2 mtbf_h 100 ]
  edge [ source 1 target 2 reliability 0.9 ]
]
