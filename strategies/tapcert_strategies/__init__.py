"""Hypothesis strategies for tree augmentation."""
