"""Which edges or nodes does a table list, in text or in a workbook?"""
