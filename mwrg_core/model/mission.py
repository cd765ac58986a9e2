"""What must happen in a play, what must not, and how much may go wrong."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from mwrg_core.base.errors import InputError
from mwrg_core.base.exact import parse_number

MISSION_KEYS = ("goal", "avoid", "faults")


@dataclass(frozen=True, kw_only=True)
class Mission:
    """What a game asks beyond reaching a target. It is false if it asks nothing."""

    goal: str | None = None
    """An LTLf formula. Player 1 wins as soon as the play satisfies it, and targets end no play."""
    avoid: tuple[str, ...] = ()
    """Conditions. Player 1 loses on entering a vertex that meets one."""
    faults: int | None = None
    """How many faulty edges player 2 may take in a play. None allows any number."""

    def __post_init__(self) -> None:
        avoid: Any = self.avoid
        avoid = [avoid] if isinstance(avoid, str) or not isinstance(avoid, Iterable) else avoid
        object.__setattr__(self, "avoid", tuple(map(str, avoid)))
        if self.goal is not None:
            object.__setattr__(self, "goal", str(self.goal))
        if self.faults is not None:
            try:
                count = parse_number(self.faults)
            except InputError as error:
                raise InputError(f"the number of faults: {error.cause}") from None
            if not isinstance(count, int):
                raise InputError(f"the number of faults must be whole, not {count}")
            object.__setattr__(self, "faults", count)

    def _with(self, *parts: Any) -> "Mission":
        given = zip(MISSION_KEYS, parts, strict=True)
        return replace(self, **{key: part for key, part in given if part is not None})

    def __bool__(self) -> bool:
        return self.goal is not None or bool(self.avoid) or self.faults is not None

    def __str__(self) -> str:
        """`F dock, avoiding zone, with at most 2 faults`."""
        parts = [self.goal or "reach a target"]
        if self.avoid:
            parts.append(f"avoiding {' and '.join(self.avoid)}")
        if self.faults is not None:
            parts.append(f"with at most {self.faults:,} fault{'s' * (self.faults != 1)}")
        return ", ".join(parts)


def mission_fields(mission: Mission) -> dict[str, Any]:
    """The keys that are set, as a file has them."""
    keys = {"goal": mission.goal, "avoid": list(mission.avoid) or None, "faults": mission.faults}
    return {key: value for key, value in keys.items() if value is not None}


def mission_of(data: Mapping[str, Any]) -> Mission:
    return Mission(**{key: data[key] for key in MISSION_KEYS if data.get(key) is not None})
