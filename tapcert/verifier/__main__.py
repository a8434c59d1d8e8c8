"""A copy of this folder needs only the standard library: `python -S -m verifier FILE`."""

import argparse

from .judging import verify_file

if __name__ == "__main__":
    parser = argparse.ArgumentParser("verifier", description="Check tapcert certificates.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--instance", metavar="FILE", help="the JSON instance they must be about")
    arguments = parser.parse_args()
    verdicts = [verify_file(file, arguments.instance) for file in arguments.files]
    for file, verdict in zip(arguments.files, verdicts, strict=True):
        print(f"{file!a}: {verdict}")
    raise SystemExit(max(verdict.exit_code for verdict in verdicts))
