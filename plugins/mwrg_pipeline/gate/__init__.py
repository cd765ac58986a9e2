"""The regression gate: which guarantees are lost, and why."""
