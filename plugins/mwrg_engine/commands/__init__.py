"""Models made of guarded commands over bounded variables, as PRISM's and JANI's are."""
