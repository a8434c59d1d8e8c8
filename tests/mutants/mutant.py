"""A mutant, known by its text and not by its line number, so that other edits leave it alone."""

import ast
import hashlib
import tomllib
import warnings
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]
AREAS = {
    "paper": (
        "tapcert/rewiring/",
        "tapcert/reduction/",
        "tapcert/lp/exact/",
        "tapcert/methods/rewire.py",
        "tapcert/methods/reduce.py",
        "tapcert/methods/two_approx.py",
    ),
    "invariants": ("tapcert/invariants/",),
    "verifier": ("tapcert/verifier/",),
}


def area_of(file):
    return next((area for area, starts in AREAS.items() if file.startswith(starts)), None)


@cache
def files_in_scope():
    files = (path.relative_to(ROOT).as_posix() for path in ROOT.glob("tapcert/**/*.py"))
    return sorted(filter(area_of, files))


def module_of(file):
    return file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def digest(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:8]


@cache
def lines_of(file):
    """Each line as (the function or class around it, its text)."""
    source = (ROOT / file).read_text()
    lines = source.splitlines()
    owners = [()] * len(lines)
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            first = min(part.lineno for part in [node, *node.decorator_list])
            for index in range(first - 1, node.end_lineno):
                owners[index] += (node.name,)
    return [(".".join(owner), line) for owner, line in zip(owners, lines, strict=True)]


def starts_of(file, function, text):
    """The indices of the lines of `function` at which `text` starts, whatever its indentation."""
    lines, wanted = lines_of(file), [line.strip() for line in text.splitlines()]
    return [
        index
        for index, (owner, _) in enumerate(lines)
        if owner == function
        and [line.strip() for _, line in lines[index : index + len(wanted)]] == wanted
    ]


@dataclass(frozen=True)
class Mutant:
    """Whole lines `old` become `new`. The same lines occur `repeat` times earlier in `function`."""

    file: str
    function: str
    old: str
    new: str
    repeat: int = 0

    @property
    def name(self):
        return digest(self.file, self.function, self.old.split(), self.new.split(), self.repeat)

    @property
    def unspaced(self):
        """cosmic-ray puts a space before each number that it changes."""
        return replace(self, old="".join(self.old.split()), new="".join(self.new.split()))

    @property
    def fits(self):
        exists = (ROOT / self.file).exists()
        return exists and self.repeat < len(starts_of(self.file, self.function, self.old))

    @property
    def line(self):
        return starts_of(self.file, self.function, self.old)[self.repeat] + 1

    def code(self):
        lines, first = [line for _, line in lines_of(self.file)], self.line - 1
        indent = lines[first].removesuffix(lines[first].lstrip())
        lines[first : first + len(self.old.splitlines())] = [indent + self.new]
        with warnings.catch_warnings(action="ignore"):  # Such as for `is` with a number.
            return compile("\n".join(lines), str(ROOT / self.file), "exec", dont_inherit=True)


def equivalents():
    """The reason why each recorded mutant behaves as the original does."""
    entries = tomllib.loads(Path(__file__).with_name("equivalent.toml").read_text())
    reasons = {}
    for entry in entries.get("mutant", []):
        reason, news = entry.pop("reason"), entry.pop("new")
        for new in [news] if isinstance(news, str) else news:
            reasons[Mutant(**entry, new=new)] = reason
    return reasons
