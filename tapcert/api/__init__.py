"""What can a Python program ask of tapcert? The package exports these functions and results."""
