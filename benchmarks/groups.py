"""The groups of inputs in the solver benchmark: their limits, their peers and their targets."""

from dataclasses import dataclass

_SHAPES = ("geo", "binary", "random", "wide")
_COSTS, _UNIT = (tuple(f"{shape}-{costs}" for shape in _SHAPES) for costs in ("cost", "unit"))


@dataclass(frozen=True)
class Reference:
    """A script that does the least that any solver must, on the file in `sys.argv[1]`."""

    name: str
    script: str


PARSING = Reference("`json.load`", "import json, sys; json.load(open(sys.argv[1]))")
STARTING = Reference("starting HiGHS", f"import highspy; {PARSING.script}; highspy.Highs()")


@dataclass(frozen=True)
class Target:
    """What tapcert should achieve on each input. `ratio` is its time over the `reference`'s."""

    gap: str = "0"
    seconds: int | None = None
    reference: Reference | None = None
    ratio: int | None = None
    gigabytes: int | None = None
    cost_of_highs: bool = False


@dataclass(frozen=True)
class Group:
    """The inputs are `families` at each of `sizes`, or the real networks that match `files`.

    `gap` and `seconds` are what tapcert is asked for. Its time is the median of `repeats` runs.
    """

    title: str
    gap: str
    seconds: int
    families: tuple[str, ...] = ()
    sizes: tuple[int, ...] = ()
    files: str | None = None
    shuffled: bool = False
    peers: tuple[str, ...] = ()
    target: Target | None = None
    repeats: int = 1


_HIGHS = ("HiGHS",)
_EXACT = (*_HIGHS, "CBC")
_ALL = (*_EXACT, "NetworkX")

REAL = Group("Real networks", "0", 30, files="*.json", peers=_ALL)
SMALL = Group("1,000 nodes", "0", 30, _COSTS + _UNIT, (1000,), peers=_ALL)
GAP_COSTS = Group("10,000 nodes with costs", "0.0025", 60, _COSTS, (10_000,), peers=_EXACT)
GAP_UNIT = Group("10,000 nodes with unit costs", "0.01", 60, _UNIT, (10_000,), peers=_EXACT)
LARGE = Group("100,000 nodes", "0.02", 120, _COSTS + _UNIT, (100_000,))
PATH = Group("A path of 60,000 edges", "0", 10, ("path",), (60_001,))

START_UP = Group(
    "Start-up on small networks",
    gap="0",
    seconds=30,
    files="zoo_*.json",
    peers=_HIGHS,
    target=Target(reference=STARTING, ratio=2),
    repeats=7,
)
MATCHING = Group(
    "Matching on 5,000 nodes",
    gap="0",  # Both solvers take all of the time, so that their covers can be compared.
    seconds=30,
    families=("matching",),
    sizes=(5000,),
    shuffled=True,
    peers=_HIGHS,
    target=Target(gap="0.025", cost_of_highs=True),
)
COMB = Group(
    "Combs",
    gap="0",
    seconds=30,
    families=("comb",),
    sizes=(120, 400),
    shuffled=True,
    peers=_HIGHS,
    target=Target(seconds=30),
)
OPTIMAL_UNIT = Group(
    "The optimum on 10,000 nodes with unit costs",
    gap="0",
    seconds=30,
    families=_UNIT,
    sizes=(10_000,),
    shuffled=True,
    peers=_HIGHS,
    target=Target(seconds=30),
)
DENSE = Group(
    "Every pair of 1,000 nodes",
    gap="0",
    seconds=30,
    families=("dense-cost", "dense-tied", "dense-geo"),
    sizes=(1000,),
    shuffled=True,
    peers=_HIGHS,
    target=Target(reference=PARSING, ratio=12),
)
MILLION = Group(
    "A million nodes",
    gap="0.02",
    seconds=300,
    families=("binary-cost",),
    sizes=(1_000_000,),
    shuffled=True,
    target=Target(gap="0.02", reference=PARSING, ratio=30, gigabytes=3),
)

# The largest is last, as reading its answer raises the memory that later processes start from.
GROUPS = {
    "real": REAL,
    "small": SMALL,
    "gap-costs": GAP_COSTS,
    "gap-unit": GAP_UNIT,
    "large": LARGE,
    "path": PATH,
    "start-up": START_UP,
    "matching": MATCHING,
    "comb": COMB,
    "optimal-unit": OPTIMAL_UNIT,
    "dense": DENSE,
    "million": MILLION,
}
