"""Campaigns against a solver, and the failures that they save."""
