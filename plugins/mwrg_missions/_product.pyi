from collections.abc import Callable, Sequence

def explore(
    tails: Sequence[int],
    heads: Sequence[int],
    faulty: bytes,
    player2: Sequence[int],
    classes: Sequence[int],
    moves: Sequence[int],
    stages: int,
    first_stage: int,
    most_faults: int,
    starts: Sequence[int],
    take: Callable[[list[bytes]], None],
) -> None: ...
def gather(column: Sequence[int], places: Sequence[int], into: Sequence[int]) -> None: ...
