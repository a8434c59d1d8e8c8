"""On which instances does a solver go wrong?

Each room imports only from those after it: `campaign` and `triage`, then `shrinking`, `drawing`,
`judging`, and last `failures` and `isolation`. An external solver is one that the user names.
Without one, the built-in methods are checked against the paper's invariants, or against those of a
connectivity if one is given.
"""
