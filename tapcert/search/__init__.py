"""How does `auto` find a cheap cover, and a bound that meets it?"""
