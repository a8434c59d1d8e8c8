"""What is the problem: a network, its bridge tree or its cuts, its links and their exact costs?"""
