"""Did a run of `rewire` keep to the paper's statements?

No claim rests on this folder. It runs after the claim has been checked, and can only reject.
"""
