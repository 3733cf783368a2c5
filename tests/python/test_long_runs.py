"""Progress, Ctrl-C, checkpoints, threads and memory."""

import logging
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import fddisim
from support import ENDLESS, command, in_new_interpreter, ring, saved, untimed


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


def interrupted(study, ready, **options):
    """The result of a run that gets Ctrl-C as soon as its progress is `ready`."""
    with pytest.raises(fddisim.Interrupted) as raised:
        fddisim.run(study, progress=lambda progress: ready(progress) and press_ctrl_c(), **options)
    return raised.value.result


@pytest.fixture(autouse=True)
def usual_ctrl_c():
    """A test runner may start its processes with Ctrl-C ignored."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


def test_ctrl_c_raises_with_what_is_known():
    study = {**ring(), "sweep": {"estimator.precision": [0.2, 1e-9, 0.2]}}
    result = interrupted(study, lambda progress: progress.point == 2 and progress.estimate is not None)
    first, second = result.json["points"]
    assert result.interrupted and not result.satisfactory
    assert first["converged"] and not second["converged"]
    assert second["misses"][0]["estimate"] == pytest.approx(first["misses"][0]["estimate"], rel=0.5)
    assert list(result.to_pandas()["point"]) == [1, 2]
    assert issubclass(fddisim.Interrupted, KeyboardInterrupt)


def test_ctrl_c_stops_a_trace():
    threading.Timer(0.5, press_ctrl_c).start()
    with pytest.raises(fddisim.Interrupted) as raised:
        fddisim.trace(ring(), start="59 min", set=ENDLESS)
    assert not raised.value.result.complete
    assert "interrupted" in raised.value.result.json["warnings"][0]


def test_a_checkpoint_lets_the_command_and_python_go_on(tmp_path, caplog):
    study = {**ring(), "estimator": {"method": "direct", "engine": "event", "passes": 1e6},
             "sweep": {"seed": list(range(40))}}
    checkpoint = tmp_path / "checkpoint"
    assert interrupted(study, lambda progress: progress.point > 1, checkpoint=checkpoint, threads=1).interrupted
    with caplog.at_level(logging.INFO, "fddisim"):
        resumed = fddisim.run(study, checkpoint=checkpoint)
    assert "going on from" in caplog.text
    assert untimed(resumed.json) == untimed(fddisim.run(study).json)
    assert resumed.checkpoint_error is None
    assert "going on from" in command("run", saved(study, tmp_path), "--checkpoint", checkpoint).stderr
    with pytest.raises(fddisim.InputError, match="seed"):
        fddisim.run(study, seed=2, checkpoint=checkpoint)
    with pytest.raises(FileNotFoundError):
        fddisim.run(study, checkpoint=tmp_path / "none" / "checkpoint")


def test_a_checkpoint_never_replaces_the_experiment(tmp_path):
    path = saved(ring(), tmp_path)
    before = path.read_text()
    with pytest.raises(fddisim.InputError):
        fddisim.run(path, checkpoint=path)
    assert path.read_text() == before


def test_progress_comes_on_the_thread_of_the_caller_and_may_stop_the_run():
    def stop_at_estimate(progress):
        assert threading.current_thread() is threading.main_thread()
        if progress.estimate is not None:
            raise StopIteration(progress)

    with pytest.raises(StopIteration) as raised:
        fddisim.run(ring(), set=ENDLESS, progress=stop_at_estimate)
    progress = raised.value.value
    value, low, high = progress.estimate
    assert (progress.point, progress.points) == (1, 1)
    assert 0 < low < value < high < 1 and progress.seconds_left > 0
    assert "point 1 of 1" in str(progress)


def test_only_a_bar_that_is_asked_for_is_printed(capfd, caplog):
    brief = {**ENDLESS, "estimator.max_time": "0.5 s"}
    with caplog.at_level(logging.DEBUG, "fddisim"):
        result = fddisim.run(ring(), set=brief)
    assert result.json["points"][0]["warnings"] and not result.satisfactory
    assert caplog.messages[0].startswith("point 1 of 1: ")
    assert capfd.readouterr() == ("", "")
    fddisim.run(ring(), set=brief, progress=True)
    out, bar = capfd.readouterr()
    assert out == "" and "] point 1 of 1" in bar and bar.endswith(" \r")


def test_two_threads_run_studies_at_once():
    both_under_way = threading.Barrier(2, timeout=120)

    def meet(progress):
        if progress.estimate is not None:
            both_under_way.wait()
            raise StopIteration

    with ThreadPoolExecutor(2) as pool:
        endless = [pool.submit(fddisim.run, ring(), set=ENDLESS, progress=meet) for _ in range(2)]
        assert [type(run.exception()) for run in endless] == [StopIteration] * 2
        together = list(pool.map(lambda seed: untimed(fddisim.run(ring(), seed=seed).json), range(20)))
    assert together == [untimed(fddisim.run(ring(), seed=seed).json) for seed in range(20)]


def test_no_signal_handler_is_ever_set():
    def handled():
        return [line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith("SigCgt")]

    before, during = handled(), []
    fddisim.run(ring(), set={**ENDLESS, "estimator.max_time": "0.5 s"}, progress=lambda _: during.append(handled()))
    assert during and all(own == before for own in [*during, handled()])


def test_the_interpreter_ends_cleanly_under_a_daemon_thread_that_runs():
    done = in_new_interpreter("""
import threading, fddisim, support
started = threading.Event()
options = {"set": support.ENDLESS, "progress": lambda _: started.set()}
threading.Thread(target=fddisim.run, args=[support.ring()], kwargs=options, daemon=True).start()
started.wait()""")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_a_thousand_calls_do_not_grow_in_memory():
    done = in_new_interpreter("""
import resource, fddisim, support
def peak_after(calls):
    for seed in range(calls):
        fddisim.run(support.ring(), seed=seed, set={"estimator.passes": 1000})
        fddisim.check(support.ring())
        try:
            fddisim.run({"ring": {"stations": seed}})
        except fddisim.InputError:
            pass
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(peak_after(200), peak_after(1000))""")
    assert done.stderr == ""
    warm_kilobytes, later_kilobytes = map(int, done.stdout.split())
    # One result takes 10 kB or more, so keeping each would add ten times this.
    assert later_kilobytes - warm_kilobytes < 1000
