# A robot (player 1) fetches a tote from the shelf and brings it to the dock. People and pallets
# (player 2) may block a crossing, and then the robot has to back off and think again.
format: mwrg-game/1
name: warehouse
dimensions: [seconds, battery]
initial: charger
player2: [crossing, doorway]
labels:
  zone: [forklift lane]
edges:
  # To the shelf: through the crossing, fast or slowly, or round by the wall.
  - {from: charger, to: crossing, weight: [8, 6], action: sprint}
  - {from: charger, to: crossing, weight: [16, 3], action: roll}
  - {from: crossing, to: shelf, weight: [4, 1], action: clear}
  - {from: crossing, to: charger, weight: [3, 1], action: blocked, fault: true}
  - {from: charger, to: wall, weight: [24, 7], action: detour}
  - {from: wall, to: shelf, weight: [16, 5], action: roll}
  # To the dock: through the doorway, up the ramp, or where robots must not go.
  - {from: shelf, to: doorway, weight: [10, 7], action: sprint}
  - {from: shelf, to: doorway, weight: [18, 4], action: roll}
  - {from: doorway, to: dock, weight: [4, 1], action: clear}
  - {from: doorway, to: shelf, weight: [2, 1], action: blocked, fault: true}
  - {from: shelf, to: ramp, weight: [28, 11], action: climb}
  - {from: ramp, to: dock, weight: [18, 4], action: roll}
  - {from: shelf, to: forklift lane, weight: [3, 1], action: cut}
  - {from: forklift lane, to: dock, weight: [3, 1], action: cut}
  # The dock is near, but to arrive there with no tote is no delivery.
  - {from: charger, to: dock, weight: [5, 2], action: roll}
  - {from: dock, to: charger, weight: [5, 2], action: roll}
goal: F (shelf & F dock)
avoid: [zone]
