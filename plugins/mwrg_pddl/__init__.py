"""Planning problems in PDDL, with `oneof` effects."""
