"""How a state's variables are packed into words, and written as a name."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mwrg_engine.commands.model import Variable


class Field(NamedTuple):
    """It holds the value less `low`, and lies within one word."""

    offset: int
    mask: int
    low: int
    high: int


class Layout:
    def __init__(self, variables: Sequence[Variable]) -> None:
        self._variables = variables
        self.fields: list[Field] = []
        end = 0
        for declared in variables:
            width = (declared.high - declared.low).bit_length()
            if end % 64 + width > 64:
                end += -end % 64
            self.fields.append(
                Field(end if width else 0, (1 << width) - 1, declared.low, declared.high)
            )
            end += width
        self.words = max(1, -(-end // 64))
        self._template = ",".join(f"{x.name.replace('%', '%%')}=%s" for x in variables) or "0"

    def packed(self, values: Iterable[int]) -> int:
        return sum(
            [(x - field.low) << field.offset for x, field in zip(values, self.fields, strict=True)]
        )

    def unpacked(self, state: int) -> list[int]:
        return [(state >> offset & mask) + low for offset, mask, low, _ in self.fields]

    def name(self, values: Iterable[int]) -> str:
        pairs = zip(self._variables, values, strict=True)
        return self._template % tuple([x.texts[value] if x.texts else value for x, value in pairs])

    def names(self, columns: Iterable[Iterable[int]]) -> Iterator[str]:
        """From a column of values for each variable, of which there must be some."""
        pairs = zip(self._variables, columns, strict=True)
        texts = [map(x.texts.__getitem__, column) if x.texts else column for x, column in pairs]
        return map(self._template.__mod__, zip(*texts, strict=True))

    def state_named(self, name: str) -> int | None:
        values = []
        try:
            for declared, pair in zip(self._variables, name.split(","), strict=False):
                text = pair[len(declared.name) + 1 :]
                values.append(declared.texts.index(text) if declared.texts else int(text))
                if not declared.low <= values[-1] <= declared.high:
                    return None
            return self.packed(values)
        except ValueError:
            return None
