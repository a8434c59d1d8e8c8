"""The proved checker accepts what tapcert writes, and rejects each bad file for its own reason."""

import gzip
import json
import random

import networkx as nx
import pytest

import tapcert
from tapcert.api.settings import METHODS
from tests.formal.program import ROOT, check, needs_checker, run
from tests.inputs.files import shared
from tests.verifier.documents import certificate, triangle

pytestmark = needs_checker

VALID = [
    *sorted(ROOT.glob("certificates/valid/**/*.cert.json*")),
    *sorted(ROOT.glob("certificates/records/*.cert.json")),
    *sorted(ROOT.glob("tests/released/files/**/*.cert.json*")),
]
INVALID = sorted(ROOT.glob("certificates/invalid/**/*.cert.json"))
OF_TRACES = [file for file in INVALID if file.name.startswith("trace-")]


def unpacked(file):
    data = file.read_bytes()
    return gzip.decompress(data) if file.suffix == ".gz" else data


def name(file):
    return file.name.partition(".")[0]


def check_document(document):
    return check(json.dumps(document).encode())


def assert_proves(result):
    verdict = check_document(result.certificate)
    assert verdict.exit_code == 0, verdict.line
    assert (
        f"costs {result.cost}, and every plan costs at least {result.lower_bound}" in verdict.line
    )


@pytest.mark.parametrize("file", VALID, ids=name)
def test_a_valid_certificate_is_accepted(file):
    verdict = check(unpacked(file))
    assert verdict.exit_code == 0, verdict.line


@pytest.mark.parametrize("file", [file for file in INVALID if file not in OF_TRACES], ids=name)
def test_an_invalid_certificate_is_rejected_for_its_own_reason(file):
    verdict = check(file.read_bytes())
    assert (verdict.code, verdict.exit_code) == (name(file), tapcert.verify(file).exit_code)


def test_a_false_trace_is_ignored():
    assert len(OF_TRACES) > 20
    assert run(*OF_TRACES).returncode == 0


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_accepted(method):
    for seed in range(3):
        tree = nx.random_labeled_tree(14, seed=seed)
        links = random.Random(seed).sample(list(nx.non_edges(tree)), 50)
        assert_proves(tapcert.solve(tree, links, method=method))


@pytest.mark.parametrize("connectivity", [2, 3, 4])
def test_the_real_networks_are_accepted(connectivity):
    networks = sorted(shared("networks").glob("*.json" if connectivity == 2 else "zoo_[fg]*.json"))
    assert networks
    for network in networks:
        assert_proves(tapcert.solve(tapcert.read(network), connectivity=connectivity))


@pytest.mark.parametrize(
    ("document", "claim"),
    [
        (
            triangle(),
            "with 4 nodes, 3 edges and 3 links, the solution of 2 links reaches connectivity 2; "
            "it costs 2, and every plan costs at least 2, so it is optimal",
        ),
        (
            certificate([[0, 1], [1, 2]], [[0, 1, 0.5]], [0], uncoverable=[[2, 1]]),
            "with 3 nodes, 2 edges and 1 link, the solution of 1 link is partial: it covers all "
            "but 1 bridge that no link covers; it costs 1/2, and every plan costs at least 0",
        ),
    ],
)
def test_the_claim_is_printed(document, claim):
    assert check_document(document).line == f"/dev/stdin: valid: {claim}"


def test_several_files_get_a_line_each_and_the_greatest_exit_code(tmp_path):
    valid, invalid = VALID[0], ROOT / "certificates/invalid/cost.cert.json"
    for files, exit_code in [
        ([valid, valid], 0),
        ([invalid, valid], 1),
        ([valid, tmp_path / "absent", invalid], 2),
        ([tmp_path], 2),
    ]:
        finished = run(*files)
        named = [line.partition(": ")[0] for line in finished.stdout.decode().splitlines()]
        assert (finished.returncode, named) == (exit_code, list(map(str, files)))


@pytest.mark.parametrize("arguments", [[], ["--help"], ["--gap", "0", VALID[0]]])
def test_no_file_or_an_option_gets_the_usage_and_never_exit_0(arguments):
    finished = run(*arguments)
    assert (finished.returncode, finished.stdout) == (2, b"")
    assert finished.stderr.startswith(b"Usage: tapcheck FILE")
