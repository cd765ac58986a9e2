format: mwrg-pipeline/1
game: {files: [domain.pddl, problem.pddl]}
steps:
  # What it costs if the rover sinks never, once or twice.
  - id: frontier
    solve: {}
    matrix: {faults: [0, 1, 2]}

  - id: proof
    verify: {of: frontier}

  # Back before dark, however often it sinks.
  - id: promise
    check: {bound: {hours: 7, charge: 8}}

  - id: rules
    export: {of: promise, format: policy}

  # Without the ridge there is only sand, and the battery may not last.
  - id: no-ridge
    check: {avoid: ["(at ridge)"], bound: {charge: 7}}
    expect: {holds: false}
