"""Is a solver's answer on one instance right?"""
