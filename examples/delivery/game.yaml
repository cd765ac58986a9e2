# A pavement robot (player 1) takes a parcel across town. The weather (player 2) decides what
# each open stretch costs, in minutes and in percent of the battery.
#
# A `penalty` is how much it hurts to forbid a route, for the permissive question.
format: mwrg-game/1
name: delivery
dimensions: [minutes, battery]
initial: depot
targets: [customer]
player2: [park, bridge, ford]
edges:
  # To the market through the open park or the slow covered arcade; or flat out round the town.
  - {from: depot, to: park, weight: [2, 2], action: park gate, penalty: 3}
  - {from: depot, to: market, weight: [16, 5], action: arcade}
  - {from: depot, to: customer, weight: [11, 28], action: ring road}

  # Rain costs time, and a headwind costs battery.
  - {from: park, to: market, weight: [4, 4], action: dry}
  - {from: park, to: market, weight: [9, 4], action: rain}
  - {from: park, to: market, weight: [4, 10], action: headwind}

  # Over the river: the high bridge is quick but steep, and the towpath is long but flat.
  - {from: market, to: bridge, weight: [2, 6], action: climb, penalty: 2}
  - {from: market, to: customer, weight: [10, 4], action: towpath, penalty: 2}
  - {from: bridge, to: customer, weight: [2, 2], action: calm}
  - {from: bridge, to: customer, weight: [3, 4], action: gusts}

  # The ford is the shortest way, and a route planner would take it. But it can flood.
  - {from: market, to: ford, weight: [1, 1], action: short cut}
  - {from: ford, to: customer, weight: [2, 1], action: low water}
  - {from: ford, to: stranded, weight: [0, 0], action: flood}
