"""Names and numbers as a page shows them."""

import math
from fractions import Fraction

from tapcert.errors import printable
from tapcert.model.instance import Instance, Node
from tapcert.outputs.plans import exact_text

_NAME_CHARACTERS = 60


def shortened(text: object, characters: int = 600) -> str:
    """Control and direction marks are spelled out, as they could reorder the text around them."""
    whole = str(text)
    return printable(whole if len(whole) <= characters else whole[:characters] + "…")


def node_names(instance: Instance) -> dict[Node, str]:
    """A node's label if it has one. Quotes tell the string "1" from the integer 1."""
    integers = {str(node) for node in instance.nodes if isinstance(node, int)}

    def name(node: Node) -> str:
        own = f'"{node}"' if node in integers or node == "" else node
        return shortened(instance.labels.get(node) or own, _NAME_CHARACTERS)

    return {node: name(node) for node in instance.nodes}


def number(value: int | Fraction) -> str:
    """Exact, with thousands set apart.

    >>> number(Fraction(2469135, 2)), number(Fraction(1, 3))
    ('1,234,567.5', '1/3')
    """
    try:
        text = exact_text(abs(Fraction(value)))
    except ValueError:  # Python's own limit on printing an integer.
        return "(too long to show)"
    whole, point, rest = text.partition(".")
    grouped = f"{int(whole):,}" if whole.isdigit() and len(whole) < 30 else whole
    return shortened("-" * (value < 0) + grouped + point + rest, _NAME_CHARACTERS)


def rounded_up(value: Fraction, places: int = 3) -> str:
    """Never less than the exact value, so a gap or a ratio is never flattered."""
    return number(Fraction(math.ceil(value * 10**places), 10**places))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
