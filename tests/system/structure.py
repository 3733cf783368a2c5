"""Do includes go one way, and does no shared room name a protocol? It prints each breach."""

import graphlib
import re
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# What each room may include besides itself.
BELOW = {"sim": [], "models": ["sim"], "analysis": ["sim", "models"], "config": ["sim", "models", "analysis"],
         "protocols": ["sim", "models", "analysis", "config"], "report": ["sim", "models", "analysis"],
         "app": ["sim", "models", "analysis", "config", "report"]}
# The DRRN is also a topology, which reliability studies know without its protocol.
TOPOLOGY_FILES = re.compile(r"models/network/|analysis/reliability/|config/network|config/key_table")


def word_pattern(name):
    """Matches a folder's name as a whole word, or as parts of a name in CamelCase."""
    words = name.split("_")
    return f"(?<![A-Za-z])(?i:{'.?'.join(words)})(?![a-z])|{''.join(map(str.title, words))}(?![a-z])"


def breaches(files):
    """`files` maps each path to its text."""
    uses = defaultdict(set)
    names = {path.parts[1] for path in files if path.parts[0] == "protocols"}
    for path, text in files.items():
        room = path.parts[0]
        for included in map(Path, re.findall(r'^#include "(.*/.*)"', text, re.MULTILINE)):
            if included.parts[0] not in [room, *BELOW[room]]:
                yield f"{path} includes {included}, from a room that it may not use"
            elif included.parent != path.parent:
                uses[path.parent].add(included.parent)
                if room == included.parts[0] == "protocols" and path.parts[1] != included.parts[1]:
                    uses[path.parts[1]].add(included.parts[1])
        for name in names if room != "protocols" else []:
            is_topology = name == "drrn" and TOPOLOGY_FILES.match(str(path))
            if not is_topology and re.search(word_pattern(name), text):
                yield f"{path} names the protocol {name}"
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as cycle:
        yield "these folders include each other: " + ", ".join(map(str, cycle.args[1]))


def main():
    files = {path.relative_to(ROOT): path.read_text() for room in BELOW for path in (ROOT / room).rglob("*.[ch]pp")}
    found = list(breaches(files))
    print("\n".join(found))
    # The check itself must be able to fail.
    for path, text in {"sim/bad.hpp": '#include "models/ring.hpp"', "report/bad.hpp": "TimedTokenRing",
                       "analysis/statistics/bad.hpp": '#include "analysis/run/run_point.hpp"',
                       "protocols/polling/bad/bad.hpp": '#include "protocols/drrn/drrn_model.hpp"'}.items():
        assert len(list(breaches({**files, Path(path): text}))) > len(found) or found, path
    sys.exit(bool(found))


main()
