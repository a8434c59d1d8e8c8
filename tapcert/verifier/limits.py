"""Bounds on what a certificate may ask of the verifier."""

from .verdict import FormatError

MAX_BYTES, MAX_VALUES, MAX_DEPTH = 512 * 2**20, 64_000_000, 32
MAX_DIGITS, MAX_COST_DIGITS, MAX_EXPONENT = 4000, 400, 1200
FREE_BYTES, MAX_EXPANSION = 4 * 2**20, 64  # What gzip may unpack to: at least, and per byte.
FREE_WORK, WORK_PER_ITEM = 30_000_000, 50


def at_most(limit: int, amount: float, code: str, things: str) -> None:
    if amount > limit:
        raise FormatError(code, f"past the limit of {limit:,} {things}")


class Budget:
    """Holds the work to a multiple of the edges, links and terms that the certificate lists."""

    def __init__(self, items: int) -> None:
        self.items, self._spent = items, 0

    def spend(self, operations: int, *operands: int) -> None:
        self._spent += operations * (1 + sum(map(int.bit_length, operands)) ** 2 // 512**2)
        limit = FREE_WORK + WORK_PER_ITEM * self.items
        at_most(limit, self._spent, "too-much-work", "operations for a certificate of this size")
