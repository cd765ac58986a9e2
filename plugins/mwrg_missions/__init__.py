"""Goals, places to avoid and counts of faults, as a product with small monitors."""
