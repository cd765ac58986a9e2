"""An exporter for the diagrams that Markdown pages can embed."""

from mwrg_core import Exporter, Options, Subject, number_text


class Mermaid(Exporter):
    """A Mermaid flowchart, with the strategy's edges thick."""

    name = "mermaid"
    suffix = ".mmd"

    def export(self, subject: Subject, options: Options) -> bytes:
        game = subject.game
        states = subject.strategy.states if subject.strategy else ()
        played = {move.edge for state in states for move in state.moves}
        lines = ["flowchart LR"]
        for vertex, name in enumerate(game.vertices):
            shape = "(({}))" if game.is_player1(vertex) else "[{}]"
            if game.is_target(vertex):
                shape = "((({})))" if game.is_player1(vertex) else "[[{}]]"
            lines.append(f"  v{vertex}{shape.format(quoted(name))}")
        for edge in game.edges():
            arrow = "==>" if edge.number in played else "-->"
            weight = ", ".join(map(number_text, game.in_units(edge.weight)))
            lines.append(f'  v{edge.tail} {arrow}|"{weight}"| v{edge.head}')
        return "\n".join([*lines, ""]).encode()


def quoted(name: str) -> str:
    """Mermaid reads markup in labels, so all but letters and digits go as character codes."""
    return '"' + ("".join(c if c.isalnum() else f"#{ord(c)};" for c in name) or " ") + '"'
