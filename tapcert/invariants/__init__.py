"""Does every statement of the paper, or about a connectivity, hold on this instance?"""
