"""`make weakenings`: weakens one rule of the checker at a time, and fails if the proof survives.

`python -m tests.formal.weaken WORD` tries only the changes whose name or file has that word.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.formal.program import ROOT
from tests.formal.weakenings import WEAKENINGS

INTERNAL = Path("Tapcheck/Internal")
_ERROR = re.compile(r"(Tapcheck/\S+\.lean):(\d+):\d+:")
_DECLARATION = re.compile(r"^(?:@\[.*?\] )?(theorem|def|structure|inductive|instance) (\S+)", re.M)


def declaration_at(file, line):
    before = "\n".join(file.read_text().splitlines()[:line])
    return _DECLARATION.findall(before)[-1]


def failing_declarations(project, file):
    """Lean is asked about the one file first, which is quicker and nearly always enough."""
    for command in ["env", "lean", "-Dlinter.all=false", file], ["build", "Tapcheck.Checker"]:
        built = subprocess.run(
            ["lake", *command], cwd=project, capture_output=True, text=True, check=False
        )
        if built.returncode:
            errors = [line for line in built.stdout.splitlines() if "error" in line]
            places = filter(None, map(_ERROR.search, errors))
            return [declaration_at(project / place[1], int(place[2])) for place in places]
    return []


def broken_theorem(file, old, new):
    """A change that does not even compile does not count, as it would show nothing."""
    with tempfile.TemporaryDirectory() as folder:
        project = shutil.copytree(ROOT / "formal", Path(folder) / "formal")
        source = project / INTERNAL / file
        source.write_text(source.read_text().replace(old, new, 1))
        failing = failing_declarations(project, INTERNAL / file)
    if failing and all(kind == "theorem" for kind, _ in failing):
        return failing[0][1]
    return None


def main(word=""):
    chosen = [
        (file, *change)
        for file, changes in WEAKENINGS.items()
        for change in changes
        if word in f"{file} {change[0]}"
    ]
    caught = 0
    for file, name, old, new in chosen:
        theorem = broken_theorem(file, old, new)
        print(f"{file:28} {name:44} {theorem or 'NO THEOREM FAILED'}", flush=True)
        caught += theorem is not None
    print(f"{caught} of {len(chosen)} weakenings break a theorem")
    return 0 if chosen and caught == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
