"""Names, counts and costs as a page shows them."""

import math
from collections.abc import Sequence
from fractions import Fraction

from tapcert.errors import printable
from tapcert.model.instance import Instance, Node
from tapcert.model.provenance import COUNT_OF_LINKS
from tapcert.verifier.text import number_text

_NAME_CHARACTERS = 60
_UNIT_CHARACTERS = 20
_RATIO_PLACES = 4


def shortened(text: object, characters: int = 600) -> str:
    """Control and direction marks are spelled out, as they could reorder the text around them."""
    whole = str(text)
    return printable(whole if len(whole) <= characters else whole[:characters] + "…")


def node_names(instance: Instance) -> dict[Node, str]:
    """A label never stands alone, as the proof is about ids.

    Quotes tell the string "1" from the integer 1, and an id with brackets from a labelled one.

    >>> list(node_names(Instance([(1, "1"), (1, "a [b]")], [], labels={1: "Quay"})).values())
    ['Quay [1]', '"1"', '"a [b]"']
    """
    integers = {str(node) for node in instance.nodes if isinstance(node, int)}

    def name(node: Node) -> str:
        text, label = str(node), instance.labels.get(node)
        unclear = node in integers or not text or text != text.strip() or "[" in text
        own = shortened(f'"{text}"' if unclear else text, _NAME_CHARACTERS)
        return f"{shortened(label, _NAME_CHARACTERS)} [{own}]" if label and label != text else own

    return {node: name(node) for node in instance.nodes}


def first_few(texts: Sequence[str], total: int) -> str:
    """
    >>> first_few(["a", "b"], 2), first_few(["a", "b"], 1500)
    ('a, b', 'a, b and 1,498 more')
    """
    return ", ".join(texts) + (f" and {total - len(texts):,} more" if total > len(texts) else "")


def priced(cost: int | Fraction, unit: str | None) -> str:
    """A unit with digits goes in brackets, or it could pass for a part of the number.

    >>> priced(Fraction(5, 2), "km"), priced(1, "links"), priced(3, "1000 EUR"), priced(3, None)
    ('2.5 km', '1 link', '3 (1000 EUR)', '3')
    """
    if unit is None:
        return number_text(cost)
    words = "link" if (cost, unit) == (1, COUNT_OF_LINKS) else shortened(unit, _UNIT_CHARACTERS)
    return f"{number_text(cost)} {f'({words})' if any(map(str.isnumeric, words)) else words}"


def rounded_up(ratio: Fraction) -> Fraction:
    """Never less than the exact value, so a ratio is never flattered."""
    return Fraction(math.ceil(ratio * 10**_RATIO_PLACES), 10**_RATIO_PLACES)
