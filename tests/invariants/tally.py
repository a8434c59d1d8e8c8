"""Counts what the draws covered, in plain values that xdist can send between processes."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from fractions import Fraction


@dataclass
class Tally:
    strategy: str
    draws: int = 0
    certificates: int = 0
    cases: dict = field(default_factory=dict)
    checked: dict = field(default_factory=dict)
    skipped: dict = field(default_factory=dict)
    slacks: dict = field(default_factory=dict)
    worst: tuple = ("0", "")

    def add(self, instance, audit):
        self.draws += 1
        self.certificates += len(audit.certificates)
        for kind in "cases", "checked", "skipped":
            counts = getattr(self, kind)
            for name in getattr(audit, kind):
                counts[name] = counts.get(name, 0) + 1
        for name, slack in audit.slacks.items():
            self.slacks[name] = str(min(slack, Fraction(self.slacks.get(name, slack))))
        if audit.ratio is not None:
            self.worst = max(self.worst, (str(audit.ratio), repr(instance)), key=_badness)


def table(tallies):
    draws, checked, skipped = Counter(), Counter(), Counter()
    cases, slacks = defaultdict(Counter), defaultdict(list)
    for tally in tallies:
        draws[tally.strategy] += tally.draws
        checked.update(tally.checked)
        skipped.update(tally.skipped)
        for case, count in tally.cases.items():
            cases[case][tally.strategy] += count
        for name, slack in tally.slacks.items():
            slacks[name].append(Fraction(slack))

    yield f"{'case':26}{'draws':>7}   most often in"
    for case, counts in sorted(cases.items()):
        share, strategy = max((count / draws[name], name) for name, count in counts.items())
        yield f"{case:26}{counts.total():>7}   {strategy} ({share:.0%})"
    yield f"\n{'invariant':26}{'draws':>7}{'skipped':>9}   least slack"
    for name in sorted(checked + skipped):
        slack = f"{float(min(slacks[name])):.3g}" if slacks[name] else "-"
        yield f"{name:26}{checked[name]:>7}{skipped[name]:>9}   {slack}"
    ratio, instance = max((tally.worst for tally in tallies), key=_badness)
    yield f"\nworst ratio of rewire to the optimum: {ratio}, on {instance}"
    verified = sum(tally.certificates for tally in tallies)
    yield f"{draws.total():,} draws, {verified:,} certificates verified"


def _badness(worst):
    """Of two instances with one ratio, the shorter shows it better."""
    return Fraction(worst[0]), -len(worst[1])
