"""Each function gives what its command gives."""

import json
import os

import pytest
import yaml

import fddisim
from support import EXAMPLES, command, json_of_command, ring, saved, untimed

ALL_EXAMPLES = sorted(EXAMPLES.rglob("*.yaml"))
# No result may depend on the clock. The release check runs the examples at their own precision.
SETTINGS = {"estimator.max_time": "1 h", **({} if "FDDISIM_FULL" in os.environ else {"estimator.precision": 0.5})}
each_example = pytest.mark.parametrize("example", ALL_EXAMPLES, ids=lambda path: path.stem)


def test_there_are_examples():
    assert len(ALL_EXAMPLES) > 10


@each_example
def test_run_gives_the_json_of_the_command(example):
    flags = [f"--set={key}={value}" for key, value in SETTINGS.items()]
    done = command("run", example, *flags, "--json", "-")
    if done.returncode == 2:  # an example that is only for trace
        with pytest.raises(fddisim.InputError) as refusal:
            fddisim.run(example, set=SETTINGS)
        assert str(refusal.value) in done.stderr and "fddisim trace" in example.read_text()
        return
    result = fddisim.run(example, set=SETTINGS)
    assert untimed(result.json) == untimed(json.loads(done.stdout))
    assert result.satisfactory == (done.returncode == 0)
    assert len(result.to_pandas()) >= len(result.json["points"])
    assert "<details>" in result._repr_html_()


@each_example
def test_check_takes_a_dict_as_it_takes_the_file(example, monkeypatch):
    monkeypatch.chdir(example.parent)
    expected = json_of_command("check", example.name)
    assert fddisim.check(example.name).json == expected
    assert fddisim.check(yaml.safe_load(example.read_text())).json == expected


def test_set_and_seed_are_those_of_the_command(tmp_path):
    path = saved(ring(), tmp_path)
    result = fddisim.run(ring(), seed=2, threads=1,
                         set={"traffic.load": 0.6, "deadline": ["0.1 ms", "0.2 ms"], "estimator.method": None})
    flags = ["--seed=2", "--set=traffic.load=0.6", "--set=deadline=[0.1 ms, 0.2 ms]", "--set=estimator.method=null"]
    assert untimed(result.json) == untimed(json_of_command("run", path, *flags))
    assert result.csv == command("run", path, *flags, "--csv", "-").stdout
    printed = command("run", path, *flags, "--verbose").stdout
    assert result.text[:result.text.index("\nRuns\n")] == printed[:printed.index("\nRuns\n")]  # those have times
    assert result.json["timing"]["threads"] == 1
    assert result.json["points"] != fddisim.run(path, seed=3).json["points"]


def test_compare_gives_the_json_of_the_command(tmp_path):
    study = {**ring(), "faults": {"token_loss": 1e-3, "recovery": "0.2 ms"}, "estimator": {"precision": 0.3}}
    result = fddisim.compare(study)
    assert untimed(result.json) == untimed(json_of_command("compare", saved(study, tmp_path)))
    assert {"direct", "injection"} <= set(result.to_pandas()["asked"])


def test_trace_gives_every_format_of_the_command(tmp_path):
    example = EXAMPLES / "token-loss.yaml"
    trace = fddisim.trace(example, start="1 ms", until="9 ms")
    flags = ["trace", example, "--from", "1 ms", "--until", "9 ms"]
    assert trace.text == command(*flags, "--html", tmp_path / "page", "--pcap", tmp_path / "capture").stdout
    assert trace.json == json_of_command(*flags)
    assert trace.html == (tmp_path / "page").read_text()
    assert trace.pcap == (tmp_path / "capture").read_bytes()
    assert trace.complete
    assert list(trace.to_pandas()["time_ps"]) == [event["time_ps"] for event in trace.json["events"]]


def test_trace_finds_the_first_miss_of_a_point(tmp_path):
    study = {**ring(), "sweep": {"traffic.load": [0.3, 0.6]}}
    trace = fddisim.trace(study, first_miss=True, point=2)
    assert trace.json == json_of_command("trace", saved(study, tmp_path), "--first-miss", "--point", 2)
    assert trace.to_pandas()["miss"].any()


def test_the_version_is_that_of_the_command():
    assert command("--version").stdout == f"fddisim {fddisim.__version__}\n"
