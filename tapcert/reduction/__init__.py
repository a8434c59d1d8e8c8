"""How does the paper reduce a general tree to k-wide pieces (Appendices B and C)?"""
