"""A game as a table that `reading.py` turns back into the same game."""

import csv
import io
from itertools import chain

from mwrg_core import Game, InputError, number_text
from mwrg_csv.cells import cell, literal
from mwrg_csv.costs import DIRECTIONS, why_no_cost
from mwrg_csv.ends import folded
from mwrg_csv.header import OPTIONAL


def csv_file(game: Game) -> bytes:
    names = [cell(name) for name in game.vertices]
    declared = _declared(game)
    bound = ["inf" if limit is None else number_text(limit) for limit in game.bound or ()]
    reserved = ("from", "to", *OPTIONAL, *DIRECTIONS)
    titles = [
        literal(name) if folded(name) in reserved or why_no_cost(name, ["0"]) else cell(name)
        for name in game.dimensions
    ]

    columns = {
        "from": [names[tail] for tail in game.tails],
        "to": [names[head] for head in game.heads],
    }
    for title, weights in zip(titles, game.weights, strict=True):
        columns[title] = list(map(number_text, game.in_units(weights)))
    if game.player2:
        columns["player"] = ["1" if game.is_player1(tail) else "2" for tail in game.tails]
    if len(bound) > len(titles) or any(penalty != game.scale for penalty in game.penalties):
        columns["penalty"] = list(map(number_text, game.in_units(game.penalties)))
    if game.actions:
        actions = {edge: cell(action) for edge, action in game.actions.items()}
        columns["action"] = [actions.get(edge, "") for edge in range(game.edge_count)]
    roles = _roles(game)
    if roles or declared or bound or not game.edge_count:
        columns["from_role"] = [roles.get(tail, "") for tail in game.tails]
        columns["to_role"] = [roles.get(head, "") for head in game.heads]
    longest = max(map(len, chain(names, titles, columns.get("action", ()))))
    if longest > csv.field_size_limit():
        raise InputError(f"a name has {longest:,} characters, which is too long for a CSV cell")

    text = io.StringIO()
    by_title = csv.DictWriter(text, list(columns), lineterminator="\n")
    by_title.writeheader()
    for vertex in range(declared):
        row = {"from": names[vertex], "from_role": roles.get(vertex, "vertex")}
        by_title.writerow(row if game.is_player1(vertex) else {**row, "player": "2"})
    csv.writer(text, lineterminator="\n").writerows(zip(*columns.values(), strict=True))
    if bound:
        limits = dict(zip([*titles, "penalty"], bound, strict=False))
        by_title.writerow({**limits, "from_role": "bound"})
    # Without the mark, Excel reads anything beyond ASCII in the local code page.
    content = text.getvalue()
    return content.encode("utf-8" if content.isascii() else "utf-8-sig")


def _declared(game: Game) -> int:
    """How many vertices need rows of their own for the rest to come up on edges in their order."""
    ends = chain.from_iterable(zip(game.tails, game.heads, strict=True))
    first_mention = {vertex: place for place, vertex in enumerate(dict.fromkeys(ends))}
    count, latest = len(game.vertices), len(first_mention)
    while count and first_mention.get(count - 1, latest) < latest:
        count -= 1
        latest = first_mention[count]
    return count


def _roles(game: Game) -> dict[int, str]:
    """The column `player` reaches only vertices that have edges of their own."""
    members = {
        "initial": () if game.initial is None else (game.initial,),
        "target": game.targets,
        "player2": game.player2.difference(game.tails),
    }
    roles: dict[int, str] = {}
    for role, vertices in members.items():
        for vertex in vertices:
            roles[vertex] = f"{roles.get(vertex, '')} {role}".lstrip()
    return roles
