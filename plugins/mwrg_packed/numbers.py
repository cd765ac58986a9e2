"""Natural numbers of any size, seven bits a byte."""

from collections.abc import Iterable

from mwrg_core import InputError

WIDE = 1 << 60
"""Native code takes numbers below this, so that no sum of four overflows."""
MAX_BYTES = 2048
"""In one number. It holds any sum of the numbers that a game may have."""


def malformed(cause: str) -> InputError:
    return InputError(f"the proof is malformed: {cause}")


def packed(numbers: Iterable[int]) -> bytes:
    result = bytearray()
    for number in numbers:
        while number > 127:
            result.append(number & 127 | 128)
            number >>= 7
        result.append(number)
    return bytes(result)


def folded(change: int) -> int:
    """0, -1, 1, -2, ... as 0, 1, 2, 3, ..."""
    return 2 * change if change >= 0 else -2 * change - 1


def unfolded(number: int) -> int:
    return -(number // 2) - 1 if number % 2 else number // 2


class Cursor:
    def __init__(self, data: memoryview) -> None:
        self._data = data
        self.place = 0

    def number(self) -> int:
        number = 0
        for place in range(MAX_BYTES):
            if self.place == len(self._data):
                raise malformed("it ends too soon")
            byte = self._data[self.place]
            self.place += 1
            number |= (byte & 127) << 7 * place
            if byte < 128:
                return number
        raise malformed("a number is too long")

    def count(self) -> int:
        """A number of things, each of which takes a byte at least."""
        count = self.number()
        if count > len(self._data) - self.place:
            raise malformed("it ends too soon")
        return count

    def part(self) -> memoryview:
        """The bytes that follow their own count."""
        size = self.count()
        self.place += size
        return self._data[self.place - size : self.place]

    def close(self) -> None:
        if self.place < len(self._data):
            raise malformed("bytes are left over")
