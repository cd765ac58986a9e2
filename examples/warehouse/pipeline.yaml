format: mwrg-pipeline/1
game: game.yaml
steps:
  # What each further blockage costs. The HTML report draws the four frontiers in one plot.
  - id: frontier
    solve: {}
    matrix: {faults: [0, 1, 2, 3]}

  - id: proof
    verify: {of: frontier}

  # The promise to the customer, which holds with up to two blockages.
  - id: promise
    check: {faults: 2, bound: {seconds: 60, battery: 32}, strategy: plan.json}

  # The same plan for SPIN, which confirms the mission for itself.
  - id: model
    export: {of: promise, format: promela}

  # With the detours closed and no limit on blockages, there is no guarantee at all.
  - id: no-detours
    check: {avoid: [zone, wall, ramp], bound: {}}
    expect: {holds: false}
