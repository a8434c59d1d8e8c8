"""Bounds on what a certificate may ask of the verifier: "Limits" on the format's page."""

from .verdict import FormatError

MAX_BYTES = 512 * 2**20
MAX_VALUES = 64_000_000
MAX_DEPTH = 32
MAX_DIGITS = 4000
MAX_COST_DIGITS = 400
MAX_EXPONENT = 1200
# A gzip file may unpack to FREE_BYTES, plus MAX_EXPANSION times its own size.
FREE_BYTES = 4 * 2**20
MAX_EXPANSION = 64
# A certificate may take FREE_WORK operations, plus WORK_PER_ITEM for each item that it lists.
FREE_WORK = 30_000_000
WORK_PER_ITEM = 50
_BITS_PER_OPERATION = 512
MAX_BITS_HELD = 2**32
# Version 2. The check of connectivity has a budget of its own, which is so many times larger.
MAX_CONNECTIVITY = 100
MAX_NODES_TO_LIST_PAIRS = 1000
ITEMS_PER_CONNECTION = 10


def at_most(limit: int, amount: float, code: str, things: str) -> None:
    if amount > limit:
        raise FormatError(code, f"past the limit of {limit:,} {things}")


class Budget:
    """Holds the work to a multiple of the edges, links and terms that the certificate lists."""

    def __init__(self, items: int) -> None:
        self._items, self._spent = items, 0

    def earn(self, items: int) -> None:
        self._items += items

    def spend(self, operations: int, *operands: int) -> None:
        """Long operands make an operation dearer, as multiplying takes quadratic time."""
        bits = sum(map(int.bit_length, operands))
        self._spent += operations * (1 + bits**2 // _BITS_PER_OPERATION**2)
        limit = FREE_WORK + WORK_PER_ITEM * self._items
        at_most(limit, self._spent, "too-much-work", "operations for a certificate of this size")


def check_room(count: int, *factors: int) -> None:
    """Refuse to build a list of `count` numbers, each as long as the product of the factors."""
    bits = count * sum(map(int.bit_length, factors))
    at_most(MAX_BITS_HELD, bits, "too-large", "bits in a list of numbers, one for each link")
