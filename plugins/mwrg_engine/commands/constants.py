"""The values that a user gives to the constants that a model leaves undefined."""

import re
from collections.abc import Collection
from fractions import Fraction

from mwrg_core import Options, Source
from mwrg_engine.commands.arithmetic import Undefined, numeral
from mwrg_engine.commands.expressions import BOOL, INT, Expression, constant

_NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


class GivenConstants:
    def __init__(self, options: Options, source: Source) -> None:
        self._texts = {name: str(value).strip() for name, value in options.get("const", {}).items()}
        self._source = source

    def __contains__(self, name: str) -> bool:
        return name in self._texts

    def check_names(self, undefined: Collection[str]) -> None:
        for name in self._texts:
            if name not in undefined:
                known = ", ".join(undefined) or "none"
                raise self._source.error(
                    f'no undefined constant is named "{name}". There are: {known}'
                )

    def require(self, names: Collection[str]) -> None:
        if unset := [f"{name}=..." for name in names if name not in self]:
            raise self._source.error(
                f"the model needs values for its constants: --const {','.join(unset)}"
            )

    def value(self, name: str, type: str) -> Expression:
        text = self._texts[name]
        if type == BOOL and text.lower() in ("true", "false"):
            return constant(text.lower() == "true")
        cause = f"{name} must be {'true or false' if type == BOOL else type}"
        if type != BOOL and (parts := re.fullmatch(rf"({_NUMBER})(?:/({_NUMBER}))?", text)):
            try:
                number = Fraction(numeral(parts[1])) / numeral(parts[2] or "1")
                if number.denominator == 1 or type != INT:
                    return constant(number.numerator if number.denominator == 1 else number, type)
            except ZeroDivisionError:
                cause = "it divides by zero"
            except Undefined as error:
                cause = str(error)
        raise self._source.error(f"--const {name}={text[:40]}: {cause}")
