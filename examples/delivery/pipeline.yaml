format: mwrg-pipeline/1
game: game.yaml
steps:
  # Every promise that the robot can keep in any weather, from fastest to most frugal.
  - id: trade-off
    solve: {}
    expect: {value: [[11, 28], [16, 16], [21, 15], [26, 9]]}

  # This one takes memory. At the market the robot climbs the bridge after rain, to win back
  # time, and takes the towpath after a headwind, to spare the battery.
  - id: promise
    check: {bound: {minutes: 17, battery: 18}, strategy: promise.json}

  # In fine weather this would be easy. The weather need not be fine.
  - id: too-tight
    check: {bound: {minutes: 15, battery: 18}}
    expect: {holds: false}

  # With a looser promise, the robot can leave routes open, in case one is closed on the day.
  - id: leeway
    check: {permissive: true, bound: {minutes: 21, battery: 22, penalty: 3}}

  # An independent check that the trade-off has no point too many and none too few.
  - id: proof
    verify: {of: trade-off}

  - id: picture
    export: {of: promise, format: dot, to: promise.dot}

  - id: controller
    export: {of: leeway, format: json, to: leeway.json}

  - id: report
    export: {of: trade-off, format: html, to: report.html}
