"""What does one sheet of a workbook hold, once it is safely unpacked?"""
