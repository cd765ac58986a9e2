"""Builds explanations, counter-strategies and certificates from what solvers return."""
