"""How does a certificate read in VIPR, the format of an outside checker?"""
