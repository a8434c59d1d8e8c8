"""How are many draws shared among workers, and their results gathered?"""
