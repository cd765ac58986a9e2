"""A command: `mwrg size GAME`."""

from argparse import ArgumentParser, Namespace

from mwrg_core import Command, add_game_arguments, game_from_arguments


class Size(Command):
    """Count a game's vertices and edges."""

    name = "size"

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_game_arguments(parser)

    def run(self, args: Namespace) -> None:
        game = game_from_arguments(args)
        print(f"{len(game.vertices)} vertices, {len(game.player2)} of them player 2's")
        print(f"{game.edge_count} edges")
