# Five transmitters of a town. Of the 512 ways to give each a channel, one is free of interference.
name: town
lists:                # the channels that each may use
  harbor: [21, 22, 23, 25]
  market: [22, 23, 24, 25]
  station: [22, 25]
  school: [22, 23, 24, 25]
  hospital: [21, 22, 23, 25]
edges:                # these need different channels
  - [harbor, market]
  - [harbor, station]
  - [harbor, school]
  - [harbor, hospital]
  - [market, station]
  - [station, school]
  - [station, hospital]
  - [school, hospital]
separations:          # and these stand so close that their channels must lie 2 apart
  - [market, school, 2]
  - [market, hospital, 2]
