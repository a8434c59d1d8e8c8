"""What does each command do? One file holds one command."""
