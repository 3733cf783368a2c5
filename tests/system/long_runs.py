"""Long runs with real processes: kills, signals, a full disk and MPI ranks.

Usage: long_runs.py PROGRAM [--full] CHECK ...      CHECK is kills, signals, disk or ranks.
"""

import json
import os
import pty
import random
import resource
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

PROGRAM = str(Path(sys.argv[1]).resolve())
FULL = "--full" in sys.argv
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
OUTPUTS = ["--json", "out.json", "--checkpoint", "work"]

Command = list[str]
Json = dict[str, Any]


def study(command: str, example: str, *settings: str) -> Command:
    """A slow machine must not change a result, so time never runs out."""
    flags = [word for one in ("estimator.max_time=1 h", *settings) for word in ("--set", one)]
    return [PROGRAM, command, str(EXAMPLES / example), *flags]


def paper(precision: float) -> Command:
    return study("run", "paper.yaml", "traffic.frame=2560 bit", f"estimator.precision={precision}")


SHORT = paper(0.02)
ENDLESS = paper(1e-6)
STUDIES = {
    "injection": paper(0.003),
    "splitting": study("run", "target.yaml"),
    "timed token": study("run", "control.yaml"),
    "compare": study("compare", "paper.yaml", "traffic.load=0.5", "estimator.precision=0.015"),
    "joined": study("run", "three-networks.yaml"),
    "reliability": study("run", "reliability/campus.yaml", "estimator.precision=0.002"),
} if FULL else {"injection": SHORT}


def require(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")


def run(command: Command, **options: Any) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=600,
                          **options)


def result_of(command: Command) -> Json:
    """The JSON of a run to its end, without the timing."""
    done = run([*command, "--json", "-"])
    require(done.returncode == 0, f"{command} ends well, not with {done.returncode} {done.stderr}")
    result: Json = json.loads(done.stdout)
    del result["timing"]
    return result


def on_ranks(ranks: int, command: Command) -> Command:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl",
            "self,vader", "-n", str(ranks), *command]


def clear() -> None:
    for file in Path().iterdir():
        file.unlink()


def under_way(command: Command, **options: Any) -> subprocess.Popen[bytes]:
    """Starts a run, and waits until it has saved often enough to be past its warm-up."""
    clear()
    process = subprocess.Popen([*command, *OUTPUTS], stdout=subprocess.DEVNULL, **options)
    deadline = time.monotonic() + 60
    saves: set[bytes] = set()
    while len(saves) < 4:
        if time.monotonic() > deadline:
            process.kill()
        require(process.poll() is None, f"{command} gets under way")
        if Path("work").exists():
            saves.add(Path("work").read_bytes())
        time.sleep(0.005)
    return process


def kills() -> None:
    """A run that ends before all kills have landed is checked, and another is begun."""
    chance = random.Random(7)
    wanted = 20 if FULL else 3
    for name, command in STUDIES.items():
        start = time.monotonic()
        expected = result_of(command)
        seconds = time.monotonic() - start
        landed, saves, finishes = 0, set(), 0
        while landed < wanted:
            clear()
            while landed < wanted:
                threads = ["--threads", str(chance.randint(1, 3)), "--quiet"]
                process = subprocess.Popen([*command, *OUTPUTS, *threads], stdout=subprocess.DEVNULL)
                time.sleep(chance.uniform(0, 2.5 * seconds / wanted + 0.05))
                process.kill()
                if process.wait() == 0:
                    break
                require(process.returncode == -signal.SIGKILL, "a resumed run does not fail")
                landed += 1
                saves.add(Path("work").read_bytes() if Path("work").exists() else b"")
            require(result_of([*command, "--checkpoint", "work"]) == expected,
                    f"{name} ends as an unbroken run does")
            finishes += 1
        require(not FULL or len(saves) >= wanted / 4, f"{name} gets on between the kills")
        print(f"{name}: {seconds:.1f} s unbroken; the same JSON after {landed} kills in {finishes} "
              f"run(s), which left {len(saves)} different checkpoints of up to "
              f"{max(map(len, saves))} bytes")


def check_interrupted(process: subprocess.Popen[bytes], number: int) -> None:
    start = time.monotonic()
    process.send_signal(number)
    require(process.wait(60) == 3, "an interrupted run ends with status 3")
    result = json.loads(Path("out.json").read_text())
    (point,) = result["points"]
    require(result["interrupted"] and not point["converged"], "the JSON says that it is unfinished")
    require(point["warnings"][-1].endswith("2 more are missing"), "a warning says what is missing")
    require(point["mean_wait_s"]["estimate"] > 0, "it has the estimates so far")
    print(f"{signal.Signals(number).name}: results after {time.monotonic() - start:.2f} s")


def check_terminal() -> None:
    try:
        screen, terminal = pty.openpty()
    except OSError:
        print("the progress bar is not checked: there are no terminals here, as in a bare chroot")
        return
    process = under_way(ENDLESS, stderr=terminal, env={**os.environ, "TERM": "xterm"})
    shown = b""
    while b" left" not in shown:
        shown += os.read(screen, 1000)
    require(b"] point 1 of 3: " in shown and b"\n" not in shown, "a terminal gets a bar")
    check_interrupted(process, signal.SIGINT)


def signals() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1):
        check_interrupted(under_way([*ENDLESS, "--quiet"]), number)
    check_terminal()

    for name, command in STUDIES.items() if FULL else ():
        process = under_way([*command, "--quiet"])
        process.send_signal(signal.SIGINT)
        require(process.wait() == 3, f"{name} is interrupted")
        require(result_of([*command, "--checkpoint", "work"]) == result_of(command),
                f"{name} goes on after Ctrl-C to the result of an unbroken run")
        print(f"{name}: the same JSON after Ctrl-C")


def disk() -> None:
    """A limit on the size of files stands in for the full disk, which needs root."""
    def with_room(size: int) -> subprocess.CompletedProcess[str]:
        return run([*SHORT, *OUTPUTS],
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))

    Path("out.json").write_text("earlier")
    for size, message in ((0, "cannot write out.json"), (2000, "the run goes on")):
        done = with_room(size)
        require(done.returncode == 1 and message in done.stderr, f"{message!r} in {done.stderr!r}")
        require(Path("out.json").read_text() == "earlier", "the earlier result is whole")
        require({file.name for file in Path().iterdir()} <= {"out.json", "work"}, "nothing is left")
    require(result_of([*SHORT, "--checkpoint", "work"]) == result_of(SHORT), "the run goes on")
    print("without room: status 1, and the earlier result is whole")


def ranks() -> None:
    for name, command in STUDIES.items():
        expected = result_of(command)
        for count in (1, 2, 3) if FULL else (3,):
            clear()
            done = run(on_ranks(count, [*command, *OUTPUTS]))
            require(done.returncode == 0, f"{name} runs on {count} ranks: {done.stderr}")
            result = json.loads(Path("out.json").read_text())
            require(result.pop("timing")["ranks"] == count, "all ranks take part")
            require(result == expected, f"{name} has the same JSON on {count} ranks")
            print(f"{name}: the same JSON on {count} rank(s)")
    for launcher in ({"SLURM_STEP_NUM_TASKS": "2"}, {"PMI_SIZE": "2", "PMI_RANK": "1"}):
        clear()
        done = run([*SHORT, *OUTPUTS], env={**os.environ, "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self", **launcher})
        require(done.returncode == 2 and "one of several tasks" in done.stderr and not any(Path().iterdir()),
                f"a task that cannot join the others is refused: {done.stderr}")
    if not FULL:
        return

    check_interrupted(under_way(on_ranks(3, ENDLESS), stderr=subprocess.DEVNULL), signal.SIGUSR1)
    command = STUDIES["injection"]
    process = under_way(on_ranks(3, command), stderr=subprocess.DEVNULL)
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    os.kill(int(children[-1]), signal.SIGKILL)
    require(process.wait(60) != 0, "the death of a rank ends the job")
    require(result_of(on_ranks(2, [*command, "--checkpoint", "work"])) == result_of(command),
            "two ranks go on from the checkpoint of three")
    print("a rank of three was killed, and two went on to the same JSON")

    done = run(on_ranks(3, [*SHORT, "--set", "sede=1"]))
    require(done.returncode == 2 and done.stderr.count("unknown key") == 1, "one error is shown")
    done = run([*on_ranks(1, SHORT), ":", "-n", "1", *SHORT, "--seed", "2"])
    require(done.returncode == 1 and "rank 1: its study" in done.stderr, "ranks must agree")
    print("bad input is reported once, and a rank with another study is refused")


if __name__ == "__main__":
    for check in (word for word in sys.argv[2:] if word != "--full"):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            {"kills": kills, "signals": signals, "disk": disk, "ranks": ranks}[check]()
