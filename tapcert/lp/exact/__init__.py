"""What is a linear program's optimum, in fractions?"""
