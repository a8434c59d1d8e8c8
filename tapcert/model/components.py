"""Connected components in NumPy alone, as loading SciPy takes longer than most solves."""

import numpy as np

from tapcert.model.tree import Ints


def components(size: int, first: Ints, second: Ints) -> Ints:
    """Label each vertex with the least vertex that the pairs connect it to."""
    label = np.arange(size)
    while (apart := first != second).any():
        first, second = first[apart], second[apart]
        np.minimum.at(label, np.maximum(first, second), np.minimum(first, second))
        while ((above := label[label]) != label).any():
            label = above
        first, second = label[first], label[second]
    return label
