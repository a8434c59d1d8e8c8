"""A copy of this folder needs only the standard library: `python -S -m verifier FILE`."""

import argparse
from fractions import Fraction

from .judging import verify_file
from .syntax.grammar import parse_gap
from .verdict import CheckError, Demands, described, exit_code


def _gap(text: str) -> Fraction:
    try:
        return parse_gap(text)
    except CheckError as error:
        raise argparse.ArgumentTypeError(error.reason) from None


def main() -> int:
    parser = argparse.ArgumentParser("verifier", description="Check tapcert certificates.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument(
        "--instance", metavar="FILE", action="append", help="the JSON instance they must be about"
    )
    parser.add_argument("--gap", metavar="G", type=_gap, help="the most gap; 0.05 is 5%%")
    parser.add_argument("--complete", action="store_true", help="reject a partial certificate")
    parser.add_argument("--connectivity", metavar="K", type=int, help="reject one for another K")
    given = parser.parse_args()
    demands = Demands(given.gap, given.complete, given.connectivity)
    instance, *others = set(given.instance or [None])
    if others:
        parser.error("--instance takes one file")
    verdicts = [verify_file(file, instance) for file in given.files]
    for file, verdict in zip(given.files, verdicts, strict=True):
        print(f"{file!a}: {described(verdict, demands)}")
    return max(exit_code(verdict, demands) for verdict in verdicts)


if __name__ == "__main__":
    raise SystemExit(main())
