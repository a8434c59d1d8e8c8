"""What is the problem: a network, its bridge tree, its links and their exact costs?"""
