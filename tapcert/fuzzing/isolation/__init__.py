"""Runs a solver in a process of its own, where it can fail in any way without harm to ours."""
