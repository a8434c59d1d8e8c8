"""How does a local search look for covers on a second core, beside the search for bounds?

It has a process of its own. So nothing waits while it loads or compiles, and it can be ended at
any moment.
"""
