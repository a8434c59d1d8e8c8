"""Where does each node, edge and link go in a picture, and how is it drawn?"""
