from typing import Any

def scan_edges(text: str, is_yaml: bool, weight_keys: list[str]) -> tuple[Any, ...] | None:
    """The fields of `ScannedEdges`, or None if the edges are invalid or unusually written."""
