# A problem file as users keep it. Later versions must read it as it stands.
name: channels
colors: [1, 6, 7]
edges:
  - [hall, porch]
lists:
  attic: [1, 6, 11]
  shed: [7, 7.5]
separations:
  - [attic, hall, 5]
  - [hall, attic, 5]
  - [porch, cellar, 0.5]
forbidden:
  - [attic, 6, porch, 7]
  - [porch, 7, attic, 6]
  - [shed, 7.5, hall, 1]
