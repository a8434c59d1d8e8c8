"""`python -S -m verifier PATH... [--instance FILE]`"""

import argparse

from .batch import line, verify_paths

if __name__ == "__main__":
    parser = argparse.ArgumentParser("verifier", description="Check tapcert certificates.")
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a certificate, or a folder")
    parser.add_argument("--instance", metavar="FILE", help="the JSON instance they must be about")
    arguments = parser.parse_args()
    results = verify_paths(arguments.paths, arguments.instance)
    print("\n".join(line(*result) for result in results))
    raise SystemExit(max(verdict.exit_code for _, verdict in results))
