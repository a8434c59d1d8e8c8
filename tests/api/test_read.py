"""`tapcert.read`."""

import inspect

import pytest

import tapcert
from tapcert import InputError
from tapcert.api.graphs import as_instance
from tapcert.cli.options.network import NetworkOptions
from tests.inputs.files import saved


@pytest.fixture
def files(tmp_path):
    return saved(
        tmp_path, net_csv="Cables\nfrom,to\na,b\nb,c\n", links_csv="u,v,length_km\na,c,5\n"
    )


def test_every_reading_option_of_the_command_line_is_a_keyword():
    _, *keywords = inspect.signature(tapcert.read).parameters
    _, *options = inspect.signature(NetworkOptions).parameters
    assert sorted(keywords) == sorted(options)


def test_the_instance_says_how_it_was_read_and_nothing_is_printed(files, capsys):
    instance = tapcert.read(files[0], links=files[1])
    provenance = instance.provenance
    assert (provenance.sources, provenance.unit) == ((str(files[1]),), "km")
    assert provenance.columns == {
        "ends": ("from", "to"),
        "link ends": ("u", "v"),
        "cost": ("length_km",),
    }
    assert instance.notes[0] == f"{files[0]}: line 1: skipped 'Cables' as a title"
    assert capsys.readouterr() == ("", "")


def test_other_links_leave_no_stale_unit_or_source(files):
    instance = tapcert.read(*files)
    relinked = as_instance(instance, [("a", "c", 9)], "weight", None)[0].provenance
    assert (relinked.unit, relinked.sources, list(relinked.columns)) == (None, (), ["ends"])
    assert as_instance(instance, None, "weight", "b")[0].provenance == instance.provenance


def test_a_flag_in_a_message_is_explained(tmp_path):
    arcs = saved(tmp_path, net_csv="1,2\n2,1\n2,3\n3,2\n")
    with pytest.raises(InputError, match=r"in Python, --two-way is two_way=\.\.\."):
        tapcert.read(arcs, "all")
    assert tapcert.read(arcs, "all", two_way="merge", root=2).root == 2


@pytest.mark.parametrize(
    "options",
    [
        {"two_way": "yes"},
        {"match": ["id"]},
        {"decimal": ","},
        {"header": 0},
        {"ends": "from"},
        {"ends": ("a", "a")},
        {"links_ends": (1, 2)},
        {"lonlat": "a,b,c"},
        {"lonlat": "a,b", "xy": "a,b"},
        {"snap": -1},
        {"snap": float("nan")},
        {"cost": 3},
        {"nodes": 3},
        {"root": 1.5},
        {"links": [("a", "c")]},
    ],
    ids=str,
)
def test_a_bad_value_is_refused_by_name(files, options):
    with pytest.raises(InputError, match=next(iter(options))):
        tapcert.read(files[0], **{"links": "all", **options})


def test_a_sheet_is_named_after_a_mark_unless_a_file_has_the_whole_name(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for name, row in (("Cables", ["a", "b"]), ("Quotes #2", ["b", "a", 5])):
        sheet = book.create_sheet(name)
        sheet.append(["from", "to", "cost"])
        sheet.append(row)
    book.save(path := tmp_path / "plan #1.xlsx")
    assert tapcert.read(f"{path}#Cables", f"{path}#Quotes #2").links == (("b", "a", 5),)
    assert NetworkOptions(f"{path}#Cables", [f"{path}#Quotes #2", "all"]).files == [path, path]
    (tmp_path / "plan #1.xlsx#Cables").write_text("from,to\nx,y\n")
    assert tapcert.read(f"{path}#Cables", "all").edges == (("x", "y"),)
