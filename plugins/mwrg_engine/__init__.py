"""Explores models whose states are bounded variables. A library for the readers of languages."""
