"""The paper's inequalities on a trace, each at its threshold."""

import pytest

from tapcert.verifier import verify_document
from tests.verifier.documents import certificate, star_run, subtree

CYCLE = [[1, 2], [2, 3], [3, 4], [1, 4]]
PAIRS = [[1, 2], [3, 4]]


def code_with(document, **fields):
    return verify_document({**document, "trace": {**document["trace"], **fields}}).code


def paired_star(count, spare_cost):
    """x is 1 on `count` pairs of leaves. An unused link sets the spread of the costs."""
    pairs = [[2 * i + 1, 2 * i + 2] for i in range(count)]
    return star_run(2 * count, [*pairs, [1, 3, spare_cost]], pairs, pairs)


def padded(document, size):
    cover = document["trace"]["a"]
    return cover + [[0, leaf] for leaf in range(1, size - len(cover) + 1)]


@pytest.mark.parametrize(
    ("spare_cost", "most"),
    [(1, 583), ("1001/1000", 598), ("3/2", 599), (2, 599), (0, 600)],
    ids=["sqrt(34)/4", "1.4974", "1.4988", "1.4998", "3/2"],
)
def test_the_ratio_is_the_one_for_the_instances_own_costs(spare_cost, most):
    document = paired_star(400, spare_cost)
    at, beyond = padded(document, most), padded(document, most + 1)
    assert code_with(document, a=at, b=at) != "trace-ratio"
    assert code_with(document, a=beyond, b=beyond) == "trace-ratio"


@pytest.mark.parametrize(("spare_cost", "most"), [(1, 18), (2, 22)])
def test_rounding_b_must_save_what_the_matching_lemma_promises(spare_cost, most):
    """Of 24, that is 12**2 / 24 rewirings, each worth 1 with equal costs and otherwise 1/3."""
    document = paired_star(12, spare_cost)
    assert code_with(document, b=padded(document, most)) == "trace-b"
    assert code_with(document, b=padded(document, most + 1)) == "trace-b-bound"


def test_a_sample_may_miss_what_holds_in_expectation():
    """Each leaf takes its link to the centre, as one in ten does, and leaves nothing to rewire."""
    document, spokes = star_run(4, CYCLE, CYCLE, PAIRS), [[0, leaf] for leaf in range(1, 5)]
    subtrees = [subtree(v, [[0, v]], *[[PAIRS[v > 2]]] * 9) for v in range(1, 5)]
    z = [[*pair, "9/10"] for pair in PAIRS]
    x = z + [[*spoke, "1/10"] for spoke in spokes]
    unlucky = {"x": x, "z": z, "subtrees": subtrees, "rewired": [], "b": spokes}
    assert code_with(document, **unlucky) == "trace-b-bound"
    assert code_with(document, **unlucky, randomized=True) is None
    assert code_with(document, **unlucky, randomized=True, a=CYCLE) == "trace-a-bound"


@pytest.mark.parametrize(
    ("rewired", "b", "code"),
    [
        ([], CYCLE, "trace-saving"),
        ([[1, 2]], [[1, 2], [3, 4], [1, 4]], "trace-saving"),
        ([[2, 3], [1, 4]], [[2, 3], [1, 4]], None),
        ([[1, 2], [2, 3]], CYCLE, "trace-inactive"),
    ],
)
def test_even_a_sample_saves_what_its_active_matched_pairs_would(rewired, b, code):
    document = star_run(4, CYCLE, CYCLE, PAIRS)
    columns = [([1, 2], [1, 4]), ([2, 3], [1, 2]), ([3, 4], [2, 3]), ([1, 4], [3, 4])]
    subtrees = [subtree(leaf, [own], [other]) for leaf, (own, other) in enumerate(columns, 1)]
    assert code_with(document, randomized=True, subtrees=subtrees, rewired=rewired, b=b) == code


@pytest.mark.parametrize("source", [[2, 1, 4], [1, 2, 0], [1, 1, 0]])
def test_a_shadow_has_one_source_and_two_ends(source):
    document = star_run(4, [*CYCLE, [1, 2, 100]], CYCLE, PAIRS)
    sources = [entry for entry in document["trace"]["sources"] if entry[2] != 4]
    assert code_with(document, sources=sources) is None
    assert code_with(document, sources=[source, *sources]) == "trace-repeat"


@pytest.mark.parametrize(("cost", "code"), [("3/2", None), ("151/100", "trace-degrees")])
def test_links_share_a_group_up_to_three_halves_of_its_floor(cost, code):
    links = [[1, 2], [2, 3, cost], [3, 4], [1, 4, cost]]
    assert verify_document(star_run(4, links, CYCLE, PAIRS)).code == code


def test_a_rewired_link_replaces_links_of_its_own_group():
    document = star_run(4, [[1, 2], [3, 4], [2, 3, 2]], PAIRS, PAIRS)
    assert code_with(document, rewired=[[2, 3]]) == "trace-inactive"


def test_any_node_of_a_block_names_it():
    document = star_run(4, CYCLE, CYCLE, PAIRS)
    document["instance"]["edges"] += [[0, "hub"], [0, "hub"], [1, "twin"], ["twin", 1]]
    assert code_with(document, root="hub", a=[[4, 3], [2, "twin"]]) is None
    assert code_with(document, a=[*PAIRS, ["twin", 2]]) == "trace-repeat"


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"root": 1}, "trace-subtrees"),
        ({"root": "nowhere"}, "unknown-node"),
        ({"x": []}, "trace-ratio"),
        ({"x": [[*pair, "1"] for pair in PAIRS]}, "trace-mixture"),
        ({"x": [[*pair, "1"] for pair in CYCLE]}, "trace-mixture"),
        ({"a": [[1, 3], [2, 4]]}, "trace-unsourced"),
        ({"b": PAIRS[:1]}, "trace-cover"),
        ({"matching": [[2, 3], [1, 4]]}, "trace-matching"),
    ],
)
def test_a_false_trace_makes_a_true_claim_invalid(fields, code):
    assert code_with(star_run(4, CYCLE, CYCLE, PAIRS), **fields) == code


def test_a_trace_neither_supports_nor_limits_the_claim():
    document = star_run(4, CYCLE, CYCLE, PAIRS)
    dearer = {**document, "solution": [0, 1, 2], "claim": {"cost": "3", "lower_bound": "0"}}
    assert verify_document(dearer)
    document["claim"]["lower_bound"] = document["proof"]["bound"] = "2"
    assert verify_document(document).code == "combine-short"


def test_shadows_that_meet_at_their_far_ends_are_not_minimal():
    edges, links = [[0, 1], [1, 2], [1, 3], [0, 4], [4, 5]], [[2, 5], [3, 4]]
    document = certificate(edges, links, [0, 1])
    document["trace"] = {
        "root": 0,
        "randomized": True,
        "sources": [[*link, index] for index, link in enumerate(links)],
        "x": [[2, 5, "1"], [3, 4, "1"], [4, 5, "1"]],
        "subtrees": [subtree(1, links), subtree(4, links)],
        **{key: [] for key in ("z", "matching", "rewired")},
        "a": links,
        "b": links,
    }
    document["trace"]["sources"].append([4, 5, 0])
    assert verify_document(document).code == "trace-minimal"


def test_a_shadow_may_not_pass_the_top_of_its_link():
    document = certificate([[0, 1], [1, 2], [1, 3]], [[2, 3], [0, 1]], [0, 1])
    document["trace"] = star_run(4, CYCLE, CYCLE, PAIRS)["trace"]
    assert code_with(document, sources=[[0, 2, 0]]) == "trace-source"


@pytest.mark.parametrize("b", [CYCLE[:3], [[1, 2], [3, 4], [0, 1]], [[2, 3], [1, 4]]])
def test_b_is_neither_more_nor_other_than_the_rewired_columns(b):
    assert code_with(star_run(4, CYCLE, CYCLE, PAIRS), randomized=True, b=b) == "trace-b"


def test_b_is_no_less_than_the_rewired_columns():
    document = star_run(4, CYCLE, CYCLE, PAIRS)
    columns = [([1, 2], [1, 4]), ([2, 3], [1, 2]), ([3, 4], [2, 3]), ([1, 4], [3, 4])]
    subtrees = [subtree(leaf, [own], [other]) for leaf, (own, other) in enumerate(columns, 1)]
    assert code_with(document, subtrees=subtrees, rewired=[], b=PAIRS) == "trace-b"


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"x": [[1, 3, "1"]]}, "(1, 3) has no source"),
        ({"a": [[1, 2], [2, 1]]}, "(2, 1) repeats or loops"),
        ({"sources": [[1, 3, 0]]}, "[1, 3] is no shadow of link 0"),
        ({"sources": [[1, 2, 9]]}, "[1, 2] is no shadow of link 9"),
    ],
)
def test_a_false_shadow_is_named(fields, reason):
    document = star_run(4, CYCLE, CYCLE, PAIRS)
    document["trace"] |= fields
    assert verify_document(document).reason == reason


@pytest.mark.parametrize(("rewired", "code"), [([], "trace-saving"), ([[1, 2]], None)])
def test_a_matched_pair_that_is_not_active_would_save_nothing(rewired, code):
    subtrees = [subtree(v, [[0, v]], *[[PAIRS[v > 2]]] * 9, chosen=int(v < 3)) for v in range(1, 5)]
    z = [[*pair, "9/10"] for pair in PAIRS]
    x = z + [[0, leaf, "1/10"] for leaf in range(1, 5)]
    sample = {"x": x, "z": z, "subtrees": subtrees, "b": [[1, 2], [0, 3], [0, 4]]}
    document = star_run(4, CYCLE, CYCLE, PAIRS)
    assert code_with(document, **sample, randomized=True, rewired=rewired) == code
