"""Draws mutants from cosmic-ray: first a place in the source, then one mutation of that place."""

from collections import Counter, defaultdict
from itertools import islice, takewhile
from random import Random

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.provider import OperatorProvider

from tests.mutants.mutant import ROOT, Mutant, digest, files_in_scope, lines_of, starts_of

_PROVIDER = OperatorProvider()
# Those with arguments would have to be told which variables to change.
OPERATORS = [_PROVIDER[name]() for name in _PROVIDER if not _PROVIDER[name].arguments()]


def sample(seed, count, word=""):
    """Each place draws its own rank, so an edit elsewhere leaves most of a sample as it was."""
    ranked = []
    for file in files_in_scope():
        seen = Counter()
        for ((line, _), _), mutations in _places(file).items():
            function, text = lines_of(file)[line - 1]
            place = file, function, text.strip()
            seen[place] += 1
            if word in f"{file} {function}":
                ranked.append((digest(seed, place, seen[place]), file, mutations))
    ranked.sort(key=lambda entry: entry[0])
    drawn = (_one_of(file, mutations, Random(rank)) for rank, file, mutations in ranked)
    return list(dict.fromkeys(islice(filter(None, drawn), count)))


def _places(file):
    places, occurrences = defaultdict(list), Counter()
    for node in ast_nodes(get_ast((ROOT / file).read_text())):
        if node.type == "name" or (node.type == "operator" and node.value in "()[]{},.:="):
            continue
        for operator in OPERATORS:
            for span in operator.mutation_positions(node):
                if not _is_in_annotation(node):
                    places[span].append((operator, occurrences[operator]))
                occurrences[operator] += 1
    return places


def _is_in_annotation(node):
    while node.parent:
        before = node.get_previous_sibling()
        if before == "->" or (before == ":" and node.parent.type in ("tfpdef", "annassign")):
            return True
        node = node.parent
    return False


def _one_of(file, mutations, random):
    """None if no mutation compiles, as at the star before keyword-only arguments."""
    source = (ROOT / file).read_text()
    for operator, occurrence in random.sample(mutations, len(mutations)):
        mutant = _difference(file, source, mutate_code(source, operator, occurrence))
        try:
            mutant.code()
        except SyntaxError:
            continue
        return mutant
    return None


def _difference(file, source, mutated):
    before, after = source.splitlines(), mutated.splitlines()
    first = _in_common(before, after)
    kept = _in_common(before[:first:-1], after[first:][::-1])
    new = "\n".join(after[first : len(after) - kept]).strip()
    while not before[first].partition("#")[0].strip():  # These go with a removed decorator.
        first += 1
    old = "\n".join(before[first : len(before) - kept]).strip()
    function = lines_of(file)[first][0]
    return Mutant(file, function, old, new, starts_of(file, function, old).index(first))


def _in_common(ours, theirs):
    return len(list(takewhile(bool, map(str.__eq__, ours, theirs))))
