"""Every released command and flag is still accepted, and takes a value if it did."""

import pytest

import tapcert
from tests.cli.running import run

# A flag that ends in "=" takes a value.
READING = """--links= --cost= --lonlat= --xy= --encoding= --decimal= --two-way=
    --header --no-header --links-header --no-links-header"""
SOLVER = "--solver= --command= --ratio= --also= --timeout= --junit= --json"
FLAGS = {
    "solve": f"""{READING} --method= --gap= --time-limit= --partial --root= --k= --randomized
        --seed= -o= --output= --csv= --graphml= --json""",
    "verify": f"{READING} --instance= --json",
    "bounds": f"{READING} --time-limit= --partial --root= --json",
    "report": "-o= --output=",
    "export": "-o= --output= --format=",
    "fuzz": f"""{SOLVER} --weighted --parallel-links --max-nodes= --max-links= --min-cost=
        --max-cost= --examples= --time-limit= --shrink-time= --fail-fast --keep-going --seed=
        --jobs= --scheduler= --out=""",
    "triage": f"{SOLVER} --id= --runs= --bisect --pytest --promote=",
}


def is_parsed(command, *arguments):
    """With `--help` the whole line is parsed, but no value is used and the command never runs."""
    return run(command, "--help", *arguments).code == 0


@pytest.mark.parametrize("command", FLAGS)
def test_every_flag_is_accepted(command):
    for entry in FLAGS[command].split():
        flag, takes_value = entry.removesuffix("="), entry.endswith("=")
        assert is_parsed(command, flag, *["1"] * takes_value), flag
        assert is_parsed(command, flag) != takes_value, flag
    assert not is_parsed(command, "--no-such-flag")


def test_the_version_is_printed():
    done = run("--version")
    assert (done.code, tapcert.__version__ in done.output) == (0, True)
