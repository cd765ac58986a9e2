format: mwrg-pipeline/1
game: warehouse.yaml
steps:
  # What each promise costs in freedom: the last number is the penalty for the forbidden moves.
  - id: freedom
    solve: {permissive: true}
    expect: {contains: [[7, 10, 7], [11, 7, 4], [12, 10, 2]]}

  # The shield: it keeps this promise, and no multi-strategy does so with a smaller penalty.
  - id: shield
    check: {permissive: true, bound: {minutes: 11, charge: 7, penalty: 4}, strategy: shield.json}

  - id: none-is-freer
    check: {permissive: true, bound: {minutes: 11, charge: 7, penalty: 3}}
    expect: {holds: false}

  - id: proof
    verify: {of: shield}

  - id: for-spin
    export: {of: shield, format: promela, to: shield.pml}
