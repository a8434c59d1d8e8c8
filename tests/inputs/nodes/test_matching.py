"""Ids against labels, in files of links and in `--root`."""

import io
import json

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert import InputError
from tests.inputs.files import gml, read

CLASH = gml([2, 0, 1, 3])
TOWNS = gml(["Mill", "Ford", "Underhill", "Köln"])
LISTS = {
    "links.csv": "source,target,cost\n2,3,9\n0,3,4\n",
    "links.txt": "2 3 9\n0 3 4\n",
    "links.json": "[[2, 3, 9], [0, 3, 4]]",
    "own.json": '{"links": [[2, 3, 9], [0, 3, 4]]}',
}


def links(network, content, **options):
    return list(read(network, content, name="net.gml", **options).links)


@pytest.mark.parametrize("name", LISTS)
def test_names_that_are_both_ids_and_labels_need_a_word(name):
    evidence = "2 is the id of a node labelled '1', and also the label of the node with id 0"
    with pytest.raises(InputError, match=f"{name}: .*{evidence}; pass --match id or --match label"):
        links(CLASH, LISTS[name], links_name=name)
    assert links(CLASH, LISTS[name], links_name=name, match="id") == [(2, 3, 9), (0, 3, 4)]
    assert links(CLASH, LISTS[name], links_name=name, match="label") == [(0, 3, 9), (1, 3, 4)]


def test_a_name_that_fits_one_reading_only_settles_it():
    from_1 = gml([1, 2, 3, 4])
    assert links(from_1, "1,4,5\n2,3,6") == [(0, 3, 5), (1, 2, 6)]
    assert links(from_1, "0,3,5\n1,2,6") == [(0, 3, 5), (1, 2, 6)]
    for unsettled in ("1,3,5", "0,4,5\n1,4,5"):
        with pytest.raises(InputError, match="--match"):
            links(from_1, unsettled)


def test_readings_that_agree_need_no_word():
    assert links(gml([0, 1, 2]), "0,2,5") == [(0, 2, 5)]
    assert links(gml([2, 1, 0]), "0,2,5") == [(0, 2, 5)]


def test_labels_that_are_classes_leave_only_the_ids():
    instance = read(gml([1, 0, 0, 1]), "0,1,5\n1,3,6", name="net.gml", root="1")
    assert (instance.links, instance.root) == (((0, 1, 5), (1, 3, 6)), 1)


def test_a_name_beside_the_label_that_is_another_id_gets_a_note():
    text = gml(["Mill", "Ford"]).replace('"Mill"', '"Mill" name "1"')
    assert "the 'name' '1', which is another node's id" in read(text, "all", name="n.gml").notes[0]


def test_by_label_an_id_serves_only_where_the_label_repeats():
    assert links(gml(["a", "b", "b"]), "a,2,5", match="label") == [(0, 2, 5)]
    with pytest.raises(InputError, match="line 1: no node has the label 2"):
        links(TOWNS, "Mill,2,5", match="label")


@settings(max_examples=40)
@given(order=st.permutations(range(5)), first=st.integers(0, 2), data=st.data())
def test_links_for_what_networkx_renumbered_are_right_or_refused(order, first, data):
    names = [first + number for number in order]
    pairs = data.draw(st.lists(st.permutations(names).map(lambda x: x[:2]), min_size=1, max_size=3))
    nx.write_gml(nx.path_graph(names), file := io.BytesIO())
    table = "source,target,cost\n" + "".join(f"{u},{v},{i}\n" for i, (u, v) in enumerate(pairs))
    try:
        instance = read(file.getvalue(), table, name="net.gml")
    except InputError as error:
        refusal = str(error)
        instance = read(file.getvalue(), table, name="net.gml", match="label")
    else:
        refusal = "--match"
    assert "--match" in refusal
    found = [{int(instance.labels[end]) for end in link[:2]} for link in instance.links]
    assert found == list(map(set, pairs))


@pytest.mark.parametrize(("labels", "ends"), [([3, 2], (3, 0)), ([2, 0], (0, 1))])
def test_a_file_with_labels_of_its_own_settles_it(labels, ends):
    assert links(CLASH, gml(labels, costs=7), links_name="links.gml") == [(*ends, 7)]


def test_an_instance_file_with_the_same_labels_goes_by_id():
    own = json.dumps({"links": [[0, 3, 7]], "labels": [[0, "2"], [3, "3"]]})
    assert links(CLASH, own, links_name="links.json") == [(0, 3, 7)]


@pytest.mark.parametrize("labels", [["Köln", "Underhil"], ["KÖLN", "UNDERHILL"]])
def test_a_misspelt_label_does_not_send_renumbered_links_to_the_ids(labels):
    with pytest.raises(InputError, match=r"pass --match id, or correct .* did you mean"):
        links(TOWNS, gml(labels), links_name="links.gml")
    assert links(TOWNS, gml(labels), links_name="links.gml", match="id") == [(0, 1, 1)]


def test_columns_of_labels_confirm_the_ids_or_contradict_them():
    header = "source,target,cost,source_label,target_label\n"
    assert links(CLASH, header + "2,3,9,1,3") == [(2, 3, 9)]
    with pytest.raises(InputError, match="line 2: id '1' stands beside the label 'Mill'"):
        links(TOWNS, header + "1,3,9,Mill,Köln")
    assert links(TOWNS, header + "1,3,9,Mill,Köln", match="label") == [(0, 3, 9)]
    assert links(TOWNS, header + "1,3,9,Mill,Köln", match="id") == [(1, 3, 9)]


def test_a_root_that_is_both_an_id_and_a_label_needs_a_word():
    def root(name, **hints):
        return read(CLASH, "all", name="net.gml", root=name, **hints).root

    with pytest.raises(InputError, match=r"--root: .* pass --match id or --match label"):
        root("2")
    assert (root("2", match="id"), root("2", match="label"), root("3")) == (2, 0, 3)


@pytest.mark.parametrize(
    ("slip", "meant"),
    [("UNDERHILL", "Underhill"), ("Under hill", "Underhill"), ("Koln", "Köln"), ("Frod", "Ford")],
)
def test_an_unknown_name_suggests_the_near_one(slip, meant):
    message = f"unknown node '{slip}'; did you mean '{meant}'"
    for network, name in ((TOWNS, "n.gml"), ("Mill,Ford\nFord,Underhill\nFord,Köln", "n.csv")):
        with pytest.raises(InputError, match=f"line 2: {message}"):
            read(network, f"source,target\nMill,{slip}", name=name)
        with pytest.raises(InputError, match=f"--root: {message}"):
            read(network, "all", name=name, root=slip)


@pytest.mark.parametrize("name", ["Zanzibar", "1235"])
def test_a_far_name_or_another_number_suggests_nothing(name):
    with pytest.raises(InputError, match=f"{name}'?$"):
        read("from,to\nMill,1234", f"source,target\nMill,{name}")
