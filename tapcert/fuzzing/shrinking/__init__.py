"""What is the smallest instance that still fails?"""
