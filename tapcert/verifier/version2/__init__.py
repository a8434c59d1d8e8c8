"""Is this certificate of version 2 true? Only such a file loads this folder.

It implements `docs/certificate-format-2.md`, and is best read beside that page, in this order:

    records.py       What a certificate holds.
    claim.py         The five checks of a claim, and those of a partial plan.
    connectivity.py  Finds a cut that too few edges cross.
    rules.py         One function for each rule of a proof.
    cuts.py          The rows and the combinations of a `cuts` proof.
    sets.py          Trees of sets, with d(S), a(S) and b(S).
    graph.py         The instance with its nodes numbered.
    grammar.py       From a JSON value to records.

`views.py` serves other packages, and no verdict depends on it.
"""
