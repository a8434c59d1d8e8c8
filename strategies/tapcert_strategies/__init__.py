"""Hypothesis strategies for tree augmentation. The names in `__all__` are the public interface."""

from tapcert_strategies.core import instances, trees, wide_instances

__all__ = ["instances", "trees", "wide_instances"]
