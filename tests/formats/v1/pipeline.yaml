format: mwrg-pipeline/1
game: {files: ../../../examples/paper/running-example.yaml, name: running-example, from: v4}
steps:
  - id: frontier
    solve: {solver: fixpoint, certificate: frontier.json, timeout: 600, max_memory: 8G}
    expect: {value: [[3, 5], [5, 3]], contains: {time: 3, energy: 5}, points: 2}
  - id: budget
    check: {solver: fixpoint, explain: false}
    matrix:
      - {bound: {time: 4}}
      - {bound: [4, 4], expect: {holds: false}}
    expect: {agrees_with: frontier}
  - id: pruned
    reduce: {using: prune}
  - solve: {game: pruned, map_back: true, solver: fixpoint}
    matrix: {order: [componentwise, lexicographic]}
  - export: {format: dot, of: frontier, point: [5, 3], to: frontier.dot}
