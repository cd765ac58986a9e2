"""Errors and exact numbers, which everything else stands on."""
