"""Pictures of games and strategies, through Graphviz."""

from mwrg_core import Exporter, Options, Subject, hookimpl

_PICTURE_OPTIONS = {
    "view": {
        "description": (
            "The whole arena, only the part that is played, or the strategy's states. "
            "`auto` is the arena, unless that is too large to read."
        ),
        "enum": ["auto", "arena", "played", "states"],
        "default": "auto",
    },
    "direction": {
        "description": "Which way plays run.",
        "enum": ["right", "down"],
        "default": "right",
    },
    "layout": {
        "description": "Layers read best; springs are quick. `auto` goes by the number of edges.",
        "enum": ["auto", "layers", "springs"],
        "default": "auto",
    },
}
_MAX_SIZE = {
    "description": "The most vertices and edges, taken together, that Graphviz is given.",
    "type": "integer",
    "minimum": 1,
    "default": 1500,
}


class Dot(Exporter):
    """Graphviz source for a picture of the game, a strategy or a losing play."""

    name = "dot"
    suffix = ".dot"
    keeps_missions = True
    options_schema = {
        "type": "object",
        "properties": _PICTURE_OPTIONS,
        "additionalProperties": False,
    }

    def export(self, subject: Subject, options: Options) -> bytes:
        from mwrg_dot.drawing import drawing

        source: str = drawing(subject, options).source
        return source.encode()


class _Image(Exporter):
    keeps_missions = True
    options_schema = {
        **Dot.options_schema,
        "properties": {**_PICTURE_OPTIONS, "max_size": _MAX_SIZE},
    }

    def missing(self) -> str | None:
        from shutil import which

        if which("dot"):
            return None
        return (
            "it needs Graphviz's program dot. Install that with `apt install graphviz`, "
            "`brew install graphviz` or `winget install graphviz`, or export to dot or html instead"
        )

    def export(self, subject: Subject, options: Options) -> bytes:
        from mwrg_dot.drawing import drawing, image

        return image(drawing(subject, options), self.name)


class Svg(_Image):
    """A picture of the game, a strategy or a losing play, as SVG. Needs Graphviz."""

    name = "svg"
    suffix = ".svg"


class Png(_Image):
    """A picture of the game, a strategy or a losing play, as PNG. Needs Graphviz."""

    name = "png"
    suffix = ".png"


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Dot(), Svg(), Png()]
