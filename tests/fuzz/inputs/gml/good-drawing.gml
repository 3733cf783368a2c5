Creator "yFiles"
graph [ directed 1
  node [ id 0 isGroup 1 ]
  node [ id 1 name "K&ouml;ln" gid 0 graphics [ x 1 y 2 ] ]
  node [ id 2 Longitude 7.1 Latitude 50.7 ]
  edge [ source 1 target 2 failurerateperh 1e-4 graphics [ sourceArrow "standard" ] ]
  edge [ source 2 target 1 directed 0 reliability NaN weight 2 ]
]
