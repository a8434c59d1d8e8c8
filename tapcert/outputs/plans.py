"""The chosen links as a spreadsheet, and the augmented network as GraphML."""

import csv
import io
import re
import sys
from collections.abc import Sequence
from decimal import Context, Decimal, Inexact
from fractions import Fraction

from tapcert.inputs.names import Names
from tapcert.inputs.nodes.keys import END_COLUMNS, KEY_COLUMNS, LABEL_COLUMNS, key, needs_key
from tapcert.model.costs import MAX_COST_DIGITS, Cost
from tapcert.model.instance import Instance, Link, Node

# A spreadsheet that splits at semicolons starts a cell after one, even inside quotes.
_FORMULA_START = re.compile(r'(?:^|(?<=;))(?=[\s"]*+[-=+@\uff1d\uff0b\uff0d\uff20])')
# What drives a terminal, reorders the text around it, or is not allowed in XML.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def as_decimal(number: Cost) -> Decimal | None:
    """The exact decimal, or None for a number such as 1/3."""
    exactly = Context(prec=5 * MAX_COST_DIGITS, traps=[Inexact])
    try:
        return exactly.divide(number.numerator, number.denominator)
    except Inexact:
        return None


def exact_text(number: Cost) -> str:
    """
    >>> exact_text(Fraction(5, 2)), exact_text(Fraction(1, 3)), exact_text(10**17 + 1)
    ('2.5', '1/3', '100000000000000001')
    """
    decimal = as_decimal(number)
    return str(Fraction(number)) if decimal is None else f"{decimal:f}"


def links_as_csv(instance: Instance, links: Sequence[Link], decimal_comma: bool = False) -> bytes:
    """A table that `--links` and `--plan` read back. Names that need keys get columns for them.

    Under `--decimal comma`, 1.125 would come back as 1125.
    """
    names = Names(instance.nodes, instance.labels)
    ends = dict.fromkeys(end for link in links for end in link[:2])
    keys = {node: key(node) for node in ends if needs_key(node, names)}
    further = [(LABEL_COLUMNS, instance.labels), (KEY_COLUMNS, keys)]
    ids = {node: _inert(node) for node in ends}
    texts = [{node: _inert(own.get(node, "")) for node in ends} for _, own in further if own]
    output = io.StringIO()
    writer = csv.writer(
        output, delimiter=";" if decimal_comma else ",", quoting=csv.QUOTE_NONNUMERIC
    )
    writer.writerow([*END_COLUMNS, "cost", *(x for pair, own in further if own for x in pair)])
    for u, v, cost in links:
        decimal = cost if isinstance(cost, int) else as_decimal(cost)
        rest = [own[end] for own in texts for end in (u, v)]
        price = cost if decimal is None else decimal
        cell = exact_text(cost).replace(".", ",") if decimal_comma else price
        writer.writerow([ids[u], ids[v], cell, *rest])
    text = output.getvalue()
    # Without the mark, Excel reads UTF-8 as its own code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def augmented_graphml(instance: Instance, links: Sequence[Link]) -> bytes:
    """Every edge and chosen link. The links have `added` true, and a `cost`."""
    import networkx

    ids = _distinct_ids(instance.nodes)
    axes = ("Longitude", "Latitude") if instance.geographic else ("x", "y")
    graph = networkx.MultiGraph()
    for node in instance.nodes:
        attributes: dict[str, object] = dict(
            zip(axes, instance.coordinates.get(node, ()), strict=False)
        )
        if node in instance.labels or ids[node] != str(node):
            attributes["label"] = _spelled_out(instance.labels.get(node, str(node)))
        graph.add_node(ids[node], **attributes)
    for number, (u, v) in enumerate(instance.edges):
        graph.add_edge(ids[u], ids[v], f"edge-{number}", added=False)
    for number, (link, cost) in enumerate(zip(links, _of_one_type(links), strict=True)):
        graph.add_edge(ids[link.u], ids[link.v], f"link-{number}", added=True, cost=cost)
    output = io.BytesIO()
    networkx.write_graphml(graph, output, named_key_ids=True)
    return output.getvalue()


def _inert(name: Node) -> Node:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return name if isinstance(name, int) else _FORMULA_START.sub("'", _spelled_out(name))


def _spelled_out(text: str) -> str:
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def _distinct_ids(nodes: Sequence[Node]) -> dict[Node, str]:
    """GraphML ids are text, in which 1 and "1" would merge."""
    ids = {node: _spelled_out(str(node)) for node in nodes}
    taken: set[str] = set()
    wanted = set(ids.values())
    for node, name in ids.items():
        if name in taken:
            while name in taken or name in wanted:
                name += "_"
            ids[node] = name
        taken.add(name)
    return ids


def _of_one_type(links: Sequence[Link]) -> Sequence[int | float | str]:
    """Numbers where GraphML's types hold every cost exactly, and otherwise text."""
    costs = [link.cost for link in links]
    if all(cost.denominator == 1 and cost <= sys.maxsize for cost in costs):
        return [int(cost) for cost in costs]
    if all(cost <= sys.maxsize and Fraction(repr(float(cost))) == cost for cost in costs):
        return [float(cost) for cost in costs]
    return [exact_text(cost) for cost in costs]
