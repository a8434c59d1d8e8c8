"""Runs the verifier and the proved checker on the same files, and confirms what they accept.

python -m tests.formal.differential --count 100000 --seed 1
"""

import argparse
import json
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from pathlib import Path
from random import Random

from tapcert.verifier import verify_document, verify_file
from tests.formal import brute_force
from tests.formal.misspellings import misspelled
from tests.formal.mutations import mutated
from tests.formal.originals import drawn_document, stored_documents
from tests.formal.program import TAPCHECK, run

FILES_PER_PROCESS = 1000
MUTANTS_PER_ORIGINAL = 25
JSON_CODES = ("not-json", "duplicate-key", "too-deep")


@dataclass
class Tally:
    outcomes: Counter = field(default_factory=Counter)
    accepted_rules: Counter = field(default_factory=Counter)
    refusal_codes: Counter = field(default_factory=Counter)
    faults: list = field(default_factory=list)  # Each as (what went wrong, the file's bytes).


def mutants(seed, count):
    """The bytes of `count` distinct files, none of them an original."""
    random, stored, seen = Random(seed), stored_documents(), set()
    while count:
        original = random.choice(stored) if random.random() < 0.2 else drawn_document(random)
        seen.add(hash(json.dumps(original).encode()))
        for _ in range(MUTANTS_PER_ORIGINAL):
            if random.random() < 0.2:
                data = misspelled(random, json.dumps(original, ensure_ascii=False).encode())
            else:
                data = json.dumps(mutated(random, original, random.choice([1, 1, 2, 3]))).encode()
            if count and hash(data) not in seen:
                seen.add(hash(data))
                count -= 1
                yield data


def compare(files):
    tally, files = Tally(), iter(files)
    while batch := list(islice(files, FILES_PER_PROCESS)):
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, f"{index}.json") for index in range(len(batch))]
            for path, data in zip(paths, batch, strict=True):
                path.write_bytes(data)
            for path, data, line in zip(paths, batch, _lines(paths), strict=True):
                _judge(tally, data, verify_file(path), line)
    return tally


def _lines(paths):
    """What the proved checker says of each file."""
    finished = run(*paths)
    assert finished.returncode in (0, 1, 2), finished.returncode
    assert not finished.stderr, finished.stderr
    lines = [line.decode() for line in finished.stdout.splitlines()]
    return [line.removeprefix(f"{path}: ") for path, line in zip(paths, lines, strict=True)]


def _judge(tally, data, verdict, line):
    accepted = line.startswith("valid")
    if accepted != verdict.valid:
        outcome = _excuse(data, verdict) or "disagreed"
    else:
        outcome = "accepted" if accepted else "refused"
    tally.outcomes[outcome] += 1
    if outcome == "disagreed" or "[internal]" in line:
        tally.faults.append((f"the verifier says {verdict}, and tapcheck says {line}", data))
    if outcome == "refused":
        tally.refusal_codes[verdict.code] += 1
    if accepted:
        document = _parsed(data)
        tally.accepted_rules.update(_rules(document))
        if brute_force.is_small(document):
            true = brute_force.holds(document)
            tally.outcomes["confirmed by brute force" if true else "refuted by brute force"] += 1
            tally.faults += [] if true else [("a false claim is accepted", data)]


def _excuse(data, verdict):
    """The verifier may reject more: it counts work more strictly, and it alone reads a trace."""
    if verdict.code == "too-much-work":
        return "differed by the limit on work"
    if not verdict.valid and verdict.code not in JSON_CODES and "trace" in _parsed(data):
        without_trace = {key: value for key, value in json.loads(data).items() if key != "trace"}
        if verify_document(without_trace).valid:
            return "differed by the trace"
    return None


def _parsed(data):
    return json.loads(data, parse_float=Decimal)


def _rules(document):
    proof = document["proof"]
    parts = [proof, *proof.get("rows", []), *proof.get("steps", [])]
    claim = {"partial", "uncoverable"} & document["claim"].keys()
    return {part.get("rule", "version 1") for part in parts} | claim


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=100_000, help="mutated certificates")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, default=Path("build/differential"), help="for faults")
    options = parser.parse_args()
    if not TAPCHECK.exists():
        parser.error("run `make checker` first")
    tally = compare(mutants(options.seed, options.count))
    for title, counts in [
        ("Outcomes", tally.outcomes),
        ("Accepted, by rule", tally.accepted_rules),
        ("Refused, by code", tally.refusal_codes),
    ]:
        print(f"{title}: " + ", ".join(f"{name} {n:,}" for name, n in counts.most_common()))
    for index, (fault, data) in enumerate(tally.faults):
        options.out.mkdir(parents=True, exist_ok=True)
        path = options.out / f"{index}.cert.json"
        path.write_bytes(data)
        print(f"{path}: {fault}")
    print(f"Faults: {len(tally.faults):,}")
    return bool(tally.faults)


if __name__ == "__main__":
    sys.exit(main())
