"""The paper on general trees: the black-box reduction to k-wide pieces."""
