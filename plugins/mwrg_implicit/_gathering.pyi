from collections.abc import Iterable
from typing import Any

MOST_SCALE: int

def gather(
    source: object, vertices: Iterable[int]
) -> tuple[bytes, bytes, list[list[Any]], dict[int, Any]]: ...
def scaled(numbers: list[Any], scale: int, known: dict[Any, int]) -> bytes | None: ...
