"""Which loops are compiled by Numba? Only a large or hard instance imports this folder.

Numba renews a cached function only when its own file changes, so a compiled function calls no
function of another file.
"""
