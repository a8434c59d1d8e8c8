"""The largest input that tapcert takes. `docs/input.md` states the same figures."""

from tapcert.errors import LimitError

MAX_NODES = 3_000_000
MAX_EDGES = 6_000_000
MAX_LINKS = 6_000_000
MAX_FILE_BYTES = 256 * 2**20
MAX_FILE_VALUES = 40_000_000
MAX_LINES = 6_000_000
MAX_ROW_CHARACTERS = 100_000
MAX_NESTING = 32
MAX_NAME_DIGITS = 400
MAX_CONNECTIVITY = 100


def at_most(limit: int, count: int, things: str) -> None:
    if count > limit:
        raise LimitError(f"too many {things}: the limit is {limit:,}")
