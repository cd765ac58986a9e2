# A forklift takes a pallet from the dock to the bay. Traffic is player 2.
# A penalty says how much it hurts to forbid a move.
format: mwrg-game/1
name: warehouse
dimensions: [minutes, charge]
initial: dock
targets: [bay]
player2: [crossing, lift]
edges:
  - {from: dock, to: crossing, weight: [1, 1], action: main aisle, penalty: 3}
  - {from: dock, to: racks, weight: [4, 2], action: side aisle, penalty: 2}
  - {from: dock, to: yard, weight: [2, 1], action: go outside}
  - {from: yard, to: locked out, weight: [1, 1], action: try the gate}
  - {from: crossing, to: hall, weight: [1, 1], action: clear}
  - {from: crossing, to: hall, weight: [5, 1], action: queue}
  - {from: racks, to: hall, weight: [1, 3], action: squeeze through}
  - {from: racks, to: dock, weight: [4, 2], action: turn back}
  - {from: hall, to: bay, weight: [2, 5], action: ramp, penalty: 2}
  - {from: hall, to: lift, weight: [1, 1], action: call the lift, penalty: 2}
  - {from: lift, to: bay, weight: [2, 0], action: lift is free}
  - {from: lift, to: bay, weight: [5, 0], action: lift is busy}
