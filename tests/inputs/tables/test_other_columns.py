"""The cost of a link is never another number of its row."""

import pytest

from tapcert import InputError
from tests.inputs.files import read

NETWORK = "1,2\n2,3\n3,4\n"


def costs(text, **hints):
    return [link.cost for link in read(NETWORK, text, **hints).links]


@pytest.mark.parametrize("money", ["capex", "Preis", "coût", "EUR", "Invest (k€)", "Baukosten"])
@pytest.mark.parametrize("measure", ["length_km", "distance", "unit cost"])
def test_money_beside_another_measure_needs_a_word(measure, money):
    text = f"from,to,{measure},{money}\n1,3,2,900"
    with pytest.raises(InputError, match=r"the cost may be in .*--cost"):
        costs(text)
    assert costs(text, cost=money) == [900]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,cost,budget\n1,3,1200.5,7",
        "from,to,cost centre,price\n1,3,4711,1200.5",
        "from;to;cost\n1;3;1.200,50 EUR",
        'from,to,cost,currency\n1,3,"USD 1,200.50",USD',
        "from,to,cost,km\n1,3,1200.5,7,",
    ],
)
def test_costs_that_the_file_settles(text):
    assert costs(text) == [1200.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,cost,currency\n1,3,5,EUR\n2,4,5,USD", "'currency' has the values"),
        ("from,to,length,unit\n1,3,500,m\n2,4,2,km", "convert them to one unit"),
        ("from,to,cost\n1,3,5 EUR\n2,4,5 CHF", "line 3: '5 CHF' is not in EUR"),
        ("from,to,unit cost,km\n1,3,5,2", "the cost may be in|is a rate"),
        ("from,to,cost,note\n1,3,300,\n2,4,1,200,", "line 3: the cost could be '1' or '1,200'"),
    ],
)
def test_costs_that_may_not_add_up_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        costs(text)
