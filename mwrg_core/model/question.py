"""The question: which costs count, and how they compare."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from mwrg_core.base.errors import InputError, unknown
from mwrg_core.model.mission import Mission, mission_fields, mission_of

COMPONENTWISE = "componentwise"
LEXICOGRAPHIC = "lexicographic"
PENALTY = "penalty"


def _option(default: Any, type: str, description: str) -> Any:
    """A field that users set. `type` is its type in a JSON Schema."""
    rule = {"description": description, "type": type}
    if isinstance(default, dict):
        return field(default_factory=dict, hash=False, metadata=rule)
    return field(default=default, metadata=rule)


@dataclass(frozen=True, kw_only=True)
class Question:
    """What a result, a strategy or a certificate is about.

    The dimensions and the mission are the game's. Each other field is an option: its flag, its key
    in pipelines and in stored files, and its part in the cache's key all come from its line here.
    """

    dimensions: tuple[str, ...]
    """The game's dimensions, then `penalty` if the question is permissive."""
    order: str = _option(
        COMPONENTWISE, "string", "How costs compare: componentwise (default) or lexicographic."
    )
    order_options: Mapping[str, Any] = _option({}, "object", "The order's own options.")
    priority: tuple[str, ...] = _option(
        (), "array", "For the lexicographic order: these dimensions first."
    )
    permissive: bool = _option(
        False, "boolean", "Ask about multi-strategies. Adds a last dimension, `penalty`."
    )
    per_play: bool = _option(
        False, "boolean", "Permissive and lexicographic: compare play by play."
    )
    mission: Mission = field(default_factory=Mission)

    def __post_init__(self) -> None:
        if self.permissive and PENALTY in self.dimensions[:-1]:
            raise InputError(
                f'a permissive question adds the dimension "{PENALTY}", which the game has already'
            )
        if self.per_play and not (self.permissive and self.order == LEXICOGRAPHIC):
            raise InputError("per-play needs a permissive question and the lexicographic order")
        if self.priority and self.order != LEXICOGRAPHIC:
            raise InputError("a priority needs the lexicographic order")
        if self.order == LEXICOGRAPHIC:
            object.__setattr__(self, "priority", _completed(self.priority, self.dimensions))

    @property
    def ranking(self) -> tuple[int, ...]:
        """The dimensions' positions by priority, or in their own order where there is none."""
        return tuple(map(self.dimensions.index, self.priority or self.dimensions))

    @property
    def by_worst_sums(self) -> bool:
        """Whether a strategy is judged by each dimension's worst sum, and not play by play.

        That is so for the componentwise order, and for multi-strategies without `per_play`. The
        value is then the least, in the order, of the componentwise frontier.
        """
        return self.order == COMPONENTWISE or (self.permissive and not self.per_play)


def _completed(first: Sequence[str], dimensions: Sequence[str]) -> tuple[str, ...]:
    for place, name in enumerate(first):
        if name not in dimensions:
            raise InputError(f"the priority: {unknown('dimension', name, dimensions)}")
        if name in first[:place]:
            raise InputError(f'the priority names "{name}" twice')
    return (*first, *(name for name in dimensions if name not in first))


OPTIONS = {x.name: x.metadata for x in fields(Question) if x.metadata}
"""The JSON Schema of each option."""
_FIRST_OPTIONS = ("order", "order_options", "priority", "permissive", "per_play")
"""Those of plugin API 1 and of the first file formats, which every solver and reader knows."""
_PLAIN = Question(dimensions=())


def options_of(question: Question) -> dict[str, Any]:
    """The keywords that put this question to `solve` or `check`."""
    return {name: getattr(question, name) for name in OPTIONS}


def set_options(given: Mapping[str, Any]) -> dict[str, Any]:
    """The options among `given` that differ from their defaults, as `Question` takes them."""
    options = {name: given[name] for name in OPTIONS if given.get(name) is not None}
    for name, value in options.items():
        if OPTIONS[name]["type"] == "array":
            options[name] = (value,) if isinstance(value, str) else tuple(value)
    return {name: value for name, value in options.items() if value != getattr(_PLAIN, name)}


def unknown_option(question: Question, known: Collection[str]) -> str | None:
    """A later option that is set and not `known`. To ignore it would answer another question."""
    later = (name for name in set_options(options_of(question)) if name not in _FIRST_OPTIONS)
    return next((name for name in later if name not in known), None)


def question_fields(question: Question) -> dict[str, Any]:
    """The keys by which every stored file says which question it answers."""
    options = options_of(question)
    kept = {"order", "priority", "permissive", "per_play", *set_options(options)}
    stored = {name: options[name] for name in OPTIONS if name in kept}
    stored |= {**mission_fields(question.mission), "dimensions": question.dimensions}
    return {name: list(x) if isinstance(x, tuple) else x for name, x in stored.items()}


def question_of(data: Mapping[str, Any]) -> Question:
    """The question of a stored file that its schema has accepted."""
    return Question(
        dimensions=tuple(data["dimensions"]), mission=mission_of(data), **set_options(data)
    )
