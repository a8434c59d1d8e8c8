"""Hypothesis strategies for augmentation. The names in `__all__` are the public interface."""

from tapcert_strategies.connectivity import connectivity_instances, graphs
from tapcert_strategies.core import instances, trees, wide_instances

__all__ = ["connectivity_instances", "graphs", "instances", "trees", "wide_instances"]
