format: mwrg-pipeline/1
game:
  files: network.prism
  options: {const: {RESPONSES: 1}}
  targets: [breached]
steps:
  # Every budget with which the attack succeeds, whatever the defender does.
  - id: attacks
    solve: {}
    expect: {value: [[8, 24], [12, 20.5], [13, 10], [17, 6.5], [21, 3]]}

  # The security requirement: two weeks and 8,000 do not make a breach certain.
  - id: small-attacker
    check: {bound: {days: 14, money: 8}, strategy: defence.json}
    expect: {holds: false}

  # The defender's counter-strategy is checked without a solver.
  - id: defence
    verify: {of: small-attacker}

  - id: funded-attacker
    check: {bound: {days: 14, money: 10}}

  - id: picture
    export: {of: funded-attacker, format: dot, to: attack.dot}
