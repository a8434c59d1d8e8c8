"""What is the optimum of the k-wide LP (Section 2.1)?"""
