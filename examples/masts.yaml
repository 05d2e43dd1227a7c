# Four radio masts. Close ones need more than different channels.
name: masts
lists:
  attic: [1, 6, 11]
  hall: [1, 4, 6, 11]
  porch: [3, 7, 11]
  shed: [3, 7]
edges:
  - [porch, shed]
separations:
  - [attic, hall, 5]
  - [hall, porch, 3]
forbidden:
  - [attic, 6, porch, 7]
