"""Runs a policy that nobody trusts, behind a shield that vetoes its unsafe moves.

Usage: python shield.py MULTI_STRATEGY
"""

import random
import sys
from pathlib import Path

from mwrg_core import Controller, load_game, load_strategy

game = load_game(Path(__file__).with_name("warehouse.yaml"))
shield = Controller(game, load_strategy(sys.argv[1]))  # This verifies the multi-strategy.
chance = random.Random(0)

vetoes, costs = 0, []
for _ in range(1000):
    shield.reset()
    while not shield.finished:
        # A random choice stands in for the traffic, and for a learnt policy.
        wish = chance.choice(game.edges_from(game.vertex(shield.vertex))).number
        if wish not in [move.edge for move in shield.allowed()]:
            vetoes += 1
            wish = shield.next_move().edge
        shield.observe(edge=wish)
    costs.append(shield.spent)

minutes, charge, _ = map(max, zip(*costs, strict=True))
print(f"{len(costs)} trips, {vetoes} vetoes; at worst {minutes} minutes and {charge} charge")
