# Run `python build.py` first: a pipeline never runs code.
format: mwrg-pipeline/1
game: robot.json
steps:
  # Straight through the wind is fastest. The long way behind the wall needs the least energy.
  - id: trade-off
    solve: {}
    expect: {contains: [[8, 32], [15, 19], [26, 13]]}

  - id: mission
    check: {bound: {seconds: 12, energy: 25}}

  # In calm weather, seven dashes would do.
  - id: too-fast
    check: {bound: {seconds: 7}}
    expect: {holds: false}

  - id: for-storm
    export: {of: mission, format: prism, to: mission.prism}

  - id: for-spin
    export: {of: mission, format: promela, to: mission.pml}

  - id: for-dtcontrol
    export: {of: mission, format: dtcontrol, to: mission.csv}
