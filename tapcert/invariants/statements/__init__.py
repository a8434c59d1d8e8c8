"""What does the paper claim? Each statement is one named check."""
