"""Does every statement of the paper hold on this instance?"""
