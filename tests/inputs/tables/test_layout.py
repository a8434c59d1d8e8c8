"""The columns of the ends are the ones that the file or the user settles."""

import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

PATH = [(1, 2), (2, 3)]
NETWORK = "1,2\n2,3\n3,4\n"


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("LINK,A,B,a0\n0,1,2,6\n1,2,3,4", "A,B"),
        ("Roads\nno,here,there\n7,1,2\n8,2,3", "HERE,There"),
        ("from,to,P,Q\n5,6,1,2\n6,7,2,3", "P,Q"),
        ("# n p q\n9 1 2\n8 2 3", "p,q"),
        ("7,1,2\n8,2,3", "2,3"),
        ("1,2\n2,3", "1,2"),
        ("1 feeds 2\n2 feeds 3", "1,3"),
        ("n,p,q\n7,1,2\n8,2,3", "2,3"),
        ("0,1\n1,2\n2,3", "0,1"),
        (",0,1,2\n0,9,1,2\n1,9,2,3", "1,2"),
    ],
)
def test_the_ends_by_name_or_by_position(text, ends):
    assert edges(text, ends=tuple(ends.split(","))) == PATH


@pytest.mark.parametrize(
    ("ends", "message"),
    [
        (("from", "too"), "must name two columns, .* 'from', 'to'"),
        (("from", "FROM"), "names one column twice"),
        (("2", "3"), "beyond the table's 2 columns"),
        (("0", "1"), "by position from 1"),
    ],
)
def test_ends_that_the_table_lacks(ends, message):
    with pytest.raises(InputError, match=f"--ends .*{message}"):
        edges("from,to\n1,2", ends=ends)


def test_the_ends_of_links():
    assert read(NETWORK, "n,P,Q,cost\n2,1,3,5", links_ends=("P", "Q")).links == ((1, 3, 5),)
    assert read("n,P,Q\n9,1,3", "n,P,Q,cost\n2,1,3,5", ends=("P", "Q")).links == ((1, 3, 5),)
    assert read(NETWORK, "2,1,3,5", links_ends=("2", "3"), cost="4").links == ((1, 3, 5),)
    with pytest.raises(InputError, match="which column holds the cost"):
        read(NETWORK, "2,1,3", links_ends=("2", "3"))


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("LINK,A,B,a0\n0,1,2,6\n1,2,3,4", "--ends A,B"),
        ("road,A,B\nr1,1,2\nr2,2,3", "--ends A,B or --ends road,A"),
        ("name,kind,here,there\na,x,1,2\nb,x,2,3", "--ends here,there"),
        ("u,v,from,to\n1,2,a,b\n2,3,b,c\n3,4,c,a\n4,1,c,d", "--ends from,to or --ends u,v"),
        ("from,to,from,to\n1,2,1,3\n2,3,1,2", "--ends 1,2 or --ends 3,4"),
        ("from_site,to_site,from_bus,to_bus\na,b,1,2\nb,a,2,3", "--ends from_bus,to_bus"),
        ("host,port,peer,speed\na,1,b,10\nb,1,c,10\nb,2,d,10", "--ends host,peer or"),
        ("id,Device A,Port A,Device B,Port B\n1,a,1,b,2\n2,b,1,c,2", "--ends 'Device A,Device B'"),
        ("Mast A,Mast B,from,to\na,b,0,1\nb,c,1,2\nb,d,2,3", "or --ends 'Mast A,Mast B'"),
        ("source,A,B,target\nmap,1,2,2030\nmap,2,3,2030\nmap,3,4,2030", "or --ends A,B"),
        ("L1,1,2,0.5\nL2,2,3,0.5\nL3,3,4,0.5", "--ends 2,3"),
        ("5,1,2\n2,2,3\n9,3,4\n4,4,1", "--ends 2,3"),
        ("1,10,20\n2,20,30\n3,30,10", "--ends 2,3"),
        ("1 1 2\n2 2 3\n3 3 1\n4 3 4", "--ends 2,3"),
        ("0,1\n0,1\n1,2\n2,3", "only parallel edge; pass --header or --no-header"),
        ("0,1\na,b\nb,c", "no other row has these nodes; pass --header"),
        ("0,1,2\n1,2,4.0\n2,3,2.5", "written as a float; pass --header"),
        ("from,to,km\n1,2,5\nfrom,to,km\n2,3,5\n3,4,5", "line 3 repeats the header"),
        ('WKT,km\n"LINESTRING (0 0, 1 1)",5', "--ends A,B"),
    ],
)
def test_rival_readings_are_refused_with_the_option(text, advice):
    with pytest.raises(InputError, match=advice):
        edges(text)


@pytest.mark.parametrize(
    "text",
    [
        "u,v,from,to\n1,2,2,1\n2,3,2,3",
        "node1,node2,from,to\n1,2,2020-01-01,2030-01-01\n2,3,2021-01-01,2030-01-01",
        "from,to,start,end\n1,2,0.5,1.25\n2,3,1.25,4.5",
        "from,to,start,end\n1,2,1990,2020\n2,3,1995,2030",
        "from,to,from_city,to_city\n1,2,Ayr,Ayr\n2,3,Ayr,Oban",
        "source,from,to\nsurvey,1,2\nmap,2,3",
        "id,from,to,2030\n7,1,2,5\n8,2,3,5",
        ",0,1\n0,1,2\n1,2,3",
        "left,right,budget\n1,2,1\n2,3,2",
        "x,y,weight\n1,2,7\n2,3,7",
        "From Bus Number,From Bus Name,To Bus Number,To Bus Name\n1,Ayr,2,Ayr\n2,Ayr,3,Oban",
        "Region,From Substation,To Substation\nNorth,1,2\nNorth,2,3",
        "FID,FNODE_,TNODE_\n0,1,2\n1,2,3",
        ",name,hv_bus,lv_bus\n0,T1,1,2\n1,T2,2,3",
        "Circuit,A End,Z End\nC1,1,2\nC2,2,3",
        "Leitung;Anfangsknoten;Endknoten\n7;1;2\n8;2;3",
        "Name,Inlet Node,Outlet Node\nC1,1,2\nC2,2,3",
    ],
)
def test_columns_that_the_file_settles(text):
    assert list(map(sorted, edges(text))) == list(map(list, PATH))


def test_rival_columns_of_links():
    assert read(NETWORK, "from,to,u,v,cost\na,b,1,3,5").links == ((1, 3, 5),)
    with pytest.raises(InputError, match="--links-ends from,to or --links-ends u,v"):
        read(NETWORK, "from,to,u,v,cost\n2,4,1,3,5")


LINE = "LINESTRING (" + ", ".join(f"{i}.25 -{i}.5" for i in range(20_000)) + ")"


@pytest.mark.parametrize(
    "text",
    [
        f'u,v,geometry\n1,2,"{LINE}"\n2,3,"{LINE}"',
        f"geometry;u;v\n{LINE};1;2\n{LINE};2;3",
        f'1|2|"{LINE[:3000]}"\n2|3|"{LINE[:3000]}"',
        "1|2|LINESTRING (0 0, 1 1)\n2|3|LINESTRING (1 1, 2 2)",
        'u,v,remark\n1,2,"' + "a, b\n" * 40_000 + '"\n2,3,',
        "here,there,km,wkt\n1,2,5,SRID=4326;POINT(1 2)\n2,3,5,SRID=4326;POINT(1 2)",
    ],
    ids=["quoted", "bare", "no header", "bare, no header", "many lines", "SRID"],
)
def test_geometry_and_long_cells_are_harmless(text):
    assert edges(text) == PATH


def test_the_real_headings_are_reported():
    columns = read("A,B,n\n1,2,2", "u,v,Price (EUR)\n1,2,5", circuits="n").provenance.columns
    assert (columns["ends"], columns["cost"]) == (("A", "B"), ("Price (EUR)",))
    assert columns["circuits"] == ("n",)


def test_years_are_no_rivals_to_ends_that_form_a_network():
    assert edges("from,to,start,end\n1,2,1990,1995\n2,3,1991,1990") == PATH
    with pytest.raises(InputError, match="--ends from,to or --ends start,end"):
        edges("from,to,start,end\n2001,2002,1990,1995\n2002,2003,1991,1990")
