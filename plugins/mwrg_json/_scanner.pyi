_Numbers = tuple[bytes, bytes]

def scan_edges(
    text: str, is_yaml: bool
) -> (
    tuple[int, list[str], bytes, bytes, list[str], list[_Numbers], _Numbers, list[str], bytes]
    | None
): ...
