format: mwrg-game/1
name: delivery
dimensions: [time, energy]
initial: depot
targets: [customer]
player2: [bridge]
vertices: [island]
labels: {wet: [bridge, island]}
bound: [8, 8]
edges:
  - {from: depot, to: bridge, weight: [4, 2]}
  - {from: depot, to: customer, weight: {time: 9, energy: 1}, action: ferry, penalty: 3}
  - {from: bridge, to: customer, weight: [1, 1]}
