"""How does a point of the k-wide LP become a cover (Section 2.2)?"""
