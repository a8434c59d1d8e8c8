"""`make mutants`: starts the run in a copy of the checkout, so that you can go on editing."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.mutants.mutant import ROOT


def environment(root):
    """Imports come from `root`, bytecode is cached there, and no library starts threads."""
    inherited = {key: text for key, text in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    return inherited | {
        "PYTHONPATH": f"{root}{os.pathsep}{root / 'strategies'}",
        "PYTHONHASHSEED": "0",
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }


def main():
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    files = subprocess.check_output(listing, cwd=ROOT, text=True).split("\0")
    with tempfile.TemporaryDirectory(prefix="tapcert-mutants-") as folder:
        copy = Path(folder)
        for file in files:
            if (ROOT / file).is_file():
                (copy / file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(ROOT / file, copy / file)
        command = [sys.executable, "-m", "tests.mutants.run", ROOT / "build" / "mutants"]
        return subprocess.call([*command, *sys.argv[1:]], cwd=copy, env=environment(copy))


if __name__ == "__main__":
    sys.exit(main())
