"""What results, strategies and certificates share: they are stored as JSON."""

import os
from abc import ABC, abstractmethod
from typing import Any

from mwrg_core import forwards
from mwrg_core.base.json_text import json_text


class Stored(ABC):
    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The stored form, as plain data. Numbers are `int` or `Decimal`."""

    def to_json(self) -> str:
        """The text of the JSON file, with exact numbers."""
        return json_text(self.to_dict())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the JSON file, whole or not at all."""
        forwards.write_files({path: self.to_json().encode()})
