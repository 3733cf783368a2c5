"""Runs the fddisim commands that the manual and the examples show, and checks the manual's files.

Usage: manual.py PROGRAM
"""

import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    for page in PAGES:
        yield from re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def commands():
    """Those of an installed package are left to scripts/check-release."""
    for block in blocks("sh"):
        yield from re.findall(r"(?:^|build/release/)fddisim (\w+ (?!/usr/).*)", block, re.M)
    for example in sorted((ROOT / "examples").rglob("*.yaml")):
        yield from re.findall(r"^# +fddisim (.*?)(?:  .*)?$", example.read_text(), re.M)


def write_studies(folder):
    """Saves each whole experiment, under the name in its first line if it has one."""
    for number, block in enumerate(blocks("yaml")):
        sections = set(re.findall(r"^(\w+):", block, re.M))
        if {"ring", "traffic"} <= sections or {"network", "components"} <= sections:
            named = re.match(r"# (\S+\.yaml)\n", block)
            name = named[1] if named else f"block-{number}.yaml"
            (folder / name).write_text(block)
            yield f"check {name}"


def broken_links():
    """Links to files of the project, and to their headings."""
    for page in [*PAGES, ROOT / "CONTRIBUTING.md"]:
        prose = re.sub(r"^ *```.*?^ *```|`[^`\n]*`", "", page.read_text(), flags=re.M | re.S)
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / name if name else page
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor and target.exists() else []
            anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
            if not target.exists() or (anchor and anchor not in anchors):
                yield f"{page.name}: the link to {name}#{anchor} leads nowhere"


def main(program):
    for link in broken_links():
        sys.exit(link)
    failures = 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "examples").symlink_to(ROOT / "examples")
        # Other pages use the file that the tutorial starts with.
        shown = sorted(dict.fromkeys(commands()), key=lambda line: not line.startswith("init"))
        lines = [*write_studies(folder), *shown]
        for line in lines:
            command, _, saved_as = line.partition(" > ")
            run = subprocess.run([program, *shlex.split(command)], cwd=folder, capture_output=True,
                                 text=True, check=False)
            if saved_as and "/" not in saved_as:
                (folder / saved_as).write_text(run.stdout)
            too_slow = run.returncode == 3 and "time ran out" in " ".join(run.stdout.split())
            if run.returncode != 0 and not too_slow:
                failures += 1
                print(f"fddisim {line}: status {run.returncode}\n{run.stdout[-600:]}{run.stderr}")
    print(f"{len(lines) - failures} of {len(lines)} commands worked")
    return 1 if failures or len(lines) < 20 else 0


if __name__ == "__main__":
    sys.exit(main(str(Path(sys.argv[1]).resolve())))
