"""Where few links cross each edge, what does dynamic programming find and prove?"""
