graph [
  node [ id 0 label "Northgate" Longitude 10.0 Latitude 50.2 ]
  node [ id 1 label "Mill &amp; Ford" Longitude 10.1 Latitude 50.1 ]
  node [ id 2 label "Southgate" Longitude 10.0 Latitude 50.0 ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
]
