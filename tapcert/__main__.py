"""`python -m tapcert`."""

from tapcert.cli import main

if __name__ == "__main__":
    main()
