"""One random multigraph, as other programs really write it, has one answer or a refusal."""

import json
import random
import re
import warnings
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

import igraph
import networkx as nx
import openpyxl
import pandas as pd
import xlsxwriter

import tapcert
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.reading import read_instance

DRAWS = 8
NAMINGS = [
    lambda size: list(range(size)),
    lambda size: list(range(1, size + 1)),
    lambda size: [f"bus{number}" for number in range(size)],
    lambda size: ["Köln", "A & B", "St. Ives", "x<y", "東京", "a,b", "O'Hare", "Mill Lane"][:size],
]


@dataclass
class Drawn:
    """Each row is (u, v, weight). With `arcs`, each edge is written in both directions."""

    nodes: list
    rows: list
    arcs: bool = False

    def table(self):
        return self.rows + [(v, u, weight) for u, v, weight in self.rows if self.arcs and u != v]

    def networkx(self):
        graph = nx.MultiDiGraph() if self.arcs else nx.MultiGraph()
        graph.add_nodes_from(self.nodes)
        graph.add_weighted_edges_from(self.table())
        return graph

    def igraph(self):
        pairs = [(self.nodes.index(u), self.nodes.index(v)) for u, v, _ in self.table()]
        graph = igraph.Graph(len(self.nodes), pairs, directed=self.arcs)
        graph.vs["name"] = list(map(str, self.nodes))
        graph.es["weight"] = [weight for _, _, weight in self.table()]
        return graph

    def frame(self):
        return pd.DataFrame(self.table(), columns=["source", "target", "weight"])


def draw(seed):
    """A tree with two more edges, which may be parallel or loops, and links that cover it."""
    dice = random.Random(seed)
    nodes = NAMINGS[seed % len(NAMINGS)](dice.randint(6, 8))
    dice.shuffle(nodes)
    edges = [(node, dice.choice(nodes[:i])) for i, node in enumerate(nodes) if i]
    edges += [dice.choice(edges), (dice.choice(nodes), dice.choice(nodes))]
    links = [(nodes[0], node) for node in nodes[1:]] + [dice.sample(nodes, 2) for _ in range(3)]

    def drawn(pairs, arcs):
        rows = [(*dice.sample(list(pair), 2), dice.randint(1, 400) / 10) for pair in pairs]
        return Drawn(dice.sample(nodes, len(nodes)), dice.sample(rows, len(rows)), arcs)

    return drawn(edges, arcs=seed % 3 == 2), drawn(links, arcs=False)


def bridges_of(edges):
    """By the definition, and without tapcert."""

    def cuts_off(position):
        graph = nx.Graph(edges[:position] + edges[position + 1 :])
        graph.add_nodes_from(edges[position])
        return not nx.has_path(graph, *edges[position])

    return {frozenset(edge) for position, edge in enumerate(edges) if cuts_off(position)}


def cheapest_cover(edges, links):
    """Try every set of links."""
    bridges, graph = bridges_of(edges), nx.Graph(edges)
    paths = [nx.utils.pairwise(nx.shortest_path(graph, u, v)) for u, v, _ in links]
    covers = [set(map(frozenset, path)) for path in paths]
    return min(
        sum(Fraction(str(links[i][2])) for i in chosen)
        for size in range(len(links) + 1)
        for chosen in combinations(range(len(links)), size)
        if bridges <= set().union(*(covers[i] for i in chosen))
    )


def by_networkx(write, **options):
    return lambda drawn, path: write(drawn.networkx(), path, **options)


def as_json(convert, **options):
    return lambda drawn, path: path.write_text(json.dumps(convert(drawn.networkx(), **options)))


def by_igraph(kind):
    return lambda drawn, path: drawn.igraph().write(str(path), format=kind)


def by_pandas(method, **options):
    return lambda drawn, path: getattr(drawn.frame(), method)(path, **options)


def by_openpyxl(drawn, path):
    book = openpyxl.Workbook()
    for row in [("From", "To", "Cost"), *drawn.table()]:
        book.active.append(row)
    book.save(path)


def by_xlsxwriter(drawn, path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([("From", "To", "Cost"), *drawn.table()]):
            sheet.write_row(number + 2, 1, row)


def as_map(drawn, path):
    """The nodes lie on a parabola, and each line bends by its cost, so cables differ in route."""
    place = {x: [8 + i / 10, 47 + i * i / 50] for i, x in enumerate(sorted(drawn.nodes))}
    points = [({"name": node}, "Point", place[node]) for node in drawn.nodes]
    lines = []
    for u, v, cost in drawn.table():
        x, y = ((a + b) / 2 for a, b in zip(place[u], place[v], strict=True))
        lines.append(({"cost": cost}, "LineString", [place[u], [x, y + cost / 10**4], place[v]]))
    features = [
        {"type": "Feature", "properties": own, "geometry": {"type": kind, "coordinates": where}}
        for own, kind, where in points + lines
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


WRITERS = {
    "networkx.graphml": by_networkx(nx.write_graphml),
    "networkx.gml": by_networkx(nx.write_gml),
    "networkx.gexf": by_networkx(nx.write_gexf),
    "networkx-1.1.gexf": by_networkx(nx.write_gexf, version="1.1draft"),
    "networkx.net": by_networkx(nx.write_pajek),
    "networkx.edgelist": by_networkx(nx.write_edgelist, delimiter="\t"),
    "networkx.tsv.gz": by_networkx(nx.write_weighted_edgelist, delimiter="\t"),
    "node-link.json": as_json(nx.node_link_data, edges="edges"),
    "node-links.json": as_json(nx.node_link_data, edges="links"),
    "adjacency.json": as_json(nx.adjacency_data),
    "networkx.cyjs": as_json(nx.cytoscape_data),
    "igraph.graphml": by_igraph("graphml"),
    "igraph.graphmlz": by_igraph("graphmlz"),
    "igraph.gml": by_igraph("gml"),
    "igraph.net": by_igraph("pajek"),
    "pandas.csv": by_pandas("to_csv"),
    "pandas-german.csv": by_pandas("to_csv", sep=";", decimal=",", encoding="utf-8-sig"),
    "pandas.txt": by_pandas("to_csv", sep="\t", index=False, encoding="utf-16"),
    "pandas.xlsx": by_pandas("to_excel"),
    **{
        f"pandas-{orient}.json": by_pandas("to_json", orient=orient)
        for orient in ("records", "columns", "index", "split", "table")
    },
    "openpyxl.xlsx": by_openpyxl,
    "xlsxwriter.xlsx": by_xlsxwriter,
    "lines.geojson": as_map,
}
NOT_READ = {
    "networkx.adjlist": (by_networkx(nx.write_adjlist), "Adjacency list"),
    "multiline.txt": (by_networkx(nx.write_multiline_adjlist), "Adjacency list"),
    "igraph-dot.txt": (by_igraph("dot"), "DOT"),
    "igraph-leda.txt": (by_igraph("leda"), "LEDA"),
    "igraph-pickle.txt": (by_igraph("pickle"), "pickle"),
    "igraph-matrix.txt": (by_igraph("adjacency"), "matrix"),
    "pandas.jsonl": (by_pandas("to_json", orient="records", lines=True), "JSON Lines"),
    "pandas.html": (by_pandas("to_html"), "HTML"),
    "lists.json": (as_json(nx.to_dict_of_lists), "Adjacency list"),
    "dicts.json": (as_json(nx.to_dict_of_dicts), "Adjacency list"),
}


def written(write, drawn, path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        write(drawn, path)
    return path


def follow_the_refusals(network, links, truth):
    """The instance, and the options that it took. `truth` has what the user knows."""
    given = {}
    while True:
        try:
            return read_instance(network, links, hints=Hints(**given)), given
        except tapcert.InputError as error:
            named = [x.replace("-", "_") for x in re.findall("--([a-z-]+)", str(error))]
            option = next((x for x in named if x in truth and x not in given), None)
            if option is None:
                raise
            given[option] = truth[option]


def check_draw(seed, folder):
    """Compare every writer with the truth, and return those that needed an option."""
    network, links = draw(seed)
    edges = [(str(u), str(v)) for u, v, _ in network.rows]
    optimum = cheapest_cover(edges, [(str(u), str(v), cost) for u, v, cost in links.rows])
    truth = {"two_way": "merge" if network.arcs else "keep", "match": "label", "snap": 0}
    truth |= {"header": False, "links_header": False}  # Only the edge lists leave this in doubt.
    partners = random.Random(seed).sample(list(WRITERS), len(WRITERS))
    refused = set()
    for name, partner in zip(WRITERS, partners, strict=True):
        # Only a map, or a file with coordinates, can place the links of a map.
        partner = name if "lines.geojson" in (name, partner) else partner
        case = f"seed {seed}: {name} with links in {partner}"
        instance, given = follow_the_refusals(
            written(WRITERS[name], network, folder / name),
            written(WRITERS[partner], links, folder / f"links-{partner}"),
            truth,
        )
        found = [tuple(str(instance.labels.get(x, x)) for x in edge) for edge in instance.edges]
        assert Counter(map(frozenset, found)) == Counter(map(frozenset, edges)), case
        assert tapcert.solve(instance).cost == optimum, case
        if given:
            refused.add(name)
    for name, (write, cause) in NOT_READ.items():
        assert cause in refusal(written(write, network, folder / name)), (seed, name)
    return refused


def test_every_writer_gives_the_same_bridges_and_optimum_or_a_refusal_with_the_cause(tmp_path):
    refusals = Counter()
    for seed in range(DRAWS):
        refused = check_draw(seed, tmp_path)
        if not draw(seed)[0].arcs:
            refusals.update(refused)
    # Six draws write no edge both ways, and there each writer's files mostly need no option.
    assert max(refusals.values(), default=0) <= 2, refusals


def test_a_list_that_ends_in_a_loop_at_node_0_is_no_matrix(tmp_path):
    rows = [(5, 2, 1.5), (0, 4, 2.5), (3, 2, 3.5), (5, 0, 4.5), (0, 0, 5.5), (5, 1, 6.5)]
    path = written(WRITERS["pandas.txt"], Drawn([], rows), tmp_path / "net.txt")
    assert read_instance(path, "all").edges == tuple(row[:2] for row in rows)


def refusal(path):
    try:
        return repr(read_instance(path, "all"))
    except tapcert.InputError as error:
        return str(error).removeprefix(str(path))
