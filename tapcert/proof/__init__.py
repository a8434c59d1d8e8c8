"""Builds the lower-bound proofs that certificates carry."""
