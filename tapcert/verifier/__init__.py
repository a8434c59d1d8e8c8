"""Is this certificate true? This package decides, with the standard library alone.

It implements `docs/certificate-format.md`, and is best read beside that page, in this order:

    records.py            What a certificate holds.
    claim.py              The five checks of a claim, with `pairs.py`.
    proof/rules.py        One function for each rule of a proof, with `cases.py`.
    proof/combination.py  The arithmetic that closes a case: r(l), v and g.
    proof/scope.py        The coefficients of each row, with `odd_links.py`.
    network.py            Which edges are bridges, with `spanning.py`, `numbering.py` and `tree.py`.
    syntax/               From bytes to records.
    version2/             Any connectivity, by `docs/certificate-format-2.md`. It has its own list.
    judging.py            Calls all of these, and returns the `Verdict` of `verdict.py`.

A claim rests on those files alone. `instance_match.py`, `limits.py` and `trace/` can only turn an
acceptance into a rejection. A trace also chooses the root of the network's tree, and any root will
do. `text.py` prints numbers and names, `collector.py` saves time, and `__main__.py` is the command
line.
"""

from .judging import verify_document, verify_file
from .verdict import Verdict

__all__ = ["Verdict", "verify_document", "verify_file"]
