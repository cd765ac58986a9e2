"""Checks proofs without solving. It shares no code with any solver or built-in order.

`rules` says how costs compare. `strategies` shows that a value is ensured, and `tables` that
nothing better is. `claims` puts the two together for each kind of proof.
"""
