"""Packed proofs: their writer, and the checker that shares no source with any solver."""
