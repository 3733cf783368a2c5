"""What the functions take, and how they refuse the rest."""

import decimal
import fractions
import os

import numpy
import pandas
import pytest

import fddisim
from support import EXAMPLES, command, ring, saved


def refusal(function, *arguments, **options):
    with pytest.raises(fddisim.InputError) as raised:
        function(*arguments, **options)
    return str(raised.value)


def test_numpy_numbers_are_plain_numbers():
    plain = {**ring(), "by_station": True, "sweep": {"traffic.load": [0.25, 0.5], "ring.stations": [3, 4]},
             "percentiles": [50, 90], "faults": {"token_loss": 0.1, "recovery": "1 us"}}
    fancy = {**ring(), "by_station": numpy.bool_(True),
             "sweep": {"traffic.load": numpy.linspace(0.25, 0.5, 2), "ring.stations": range(3, 5)},
             "percentiles": pandas.Series([50, 90]),
             "faults": {"token_loss": numpy.float32(0.1), "recovery": numpy.str_("1 us")}}
    expected = fddisim.check(plain, seed=2**64 - 1, set={"estimator.precision": 0.25}).json
    for quarter in (numpy.float64(0.25), numpy.array(0.25), fractions.Fraction(1, 4), decimal.Decimal("0.25")):
        assert fddisim.check(fancy, seed=numpy.uint64(2**64 - 1), set={"estimator.precision": quarter}).json == expected
    assert fddisim.run(ring(), threads=numpy.int8(1)).json["timing"]["threads"] == 1


@pytest.mark.parametrize("name", ["a: b", "[x]", "null", "007", "#1", "'\"", "*a", "“x”", "é, ü", "=1+1", "NA"])
def test_a_text_stays_a_text(name):
    named = ring()
    named["traffic"] = [{**named["traffic"], "name": name}, {"name": "other", "load": 0.1, "frame": "1 kbit"}]
    assert fddisim.check(named).json["experiment"]["traffic"][0]["name"] == name
    assert list(fddisim.run(named).to_pandas()["flow"]) == ["all", name, "other"]


@pytest.mark.parametrize("name", ["a: b", "[x]", "null", "007", "#1", "'\"", "*a"])
def test_a_text_in_set_is_not_read_as_yaml(name):
    assert name in fddisim.check(ring(), set={"traffic.name": name}).json["experiment"]["traffic"].values()


@pytest.mark.parametrize("function, changes", [
    (fddisim.run, {"traffic": {"lod": 0.5}}),
    (fddisim.run, {"traffic": {"load": 1.5, "frame": "1 kbit"}}),
    (fddisim.check, {"traffic": {"load": 1.5, "frame": "1 kbit"}}),
    (fddisim.check, {"deadline": 5}),
    (fddisim.compare, {"requirement": 0.1, "find": {"largest": "traffic.load", "between": [0.1, 0.5]}}),
    (fddisim.trace, {"requirement": 0.1, "find": {"largest": "traffic.load", "between": [0.1, 0.5]}})])
def test_a_bad_file_gets_the_message_of_the_command(function, changes, tmp_path):
    path = saved({**ring(), **changes}, tmp_path)
    done = command(function.__name__, path)
    assert done.returncode == 2
    assert refusal(function, path) == done.stderr.removeprefix("fddisim: ").rstrip()


def test_other_refusals_are_those_of_the_command(tmp_path):
    path, network = saved(ring(), tmp_path), EXAMPLES / "reliability/campus.yaml"
    for message, arguments in [
            (refusal(fddisim.run, tmp_path / "none.yaml"), ["run", tmp_path / "none.yaml"]),
            (refusal(fddisim.run, tmp_path), ["run", tmp_path]),
            (refusal(fddisim.run, path, set={"traffic.load": -1}), ["run", path, "--set=traffic.load=-1"]),
            (refusal(fddisim.run, path, checkpoint=os.devnull), ["run", path, "--checkpoint", os.devnull]),
            (refusal(fddisim.compare, network), ["compare", network]),
            (refusal(fddisim.trace, network), ["trace", network]),
            (refusal(fddisim.trace, path, point=2), ["trace", path, "--point=2"]),
            (refusal(fddisim.trace, path, until="3"), ["trace", path, "--until=3"])]:
        assert message == command(*arguments).stderr.removeprefix("fddisim: ").rstrip()


@pytest.mark.parametrize("changes, start", [
    ({"ring": {"stations": 5, "ttr": 1}}, "ring.ttr: unknown key 'ttr' in 'ring'; did you mean 'ttrt'?"),
    ({"ring": {"stations": -5}}, "ring.stations: expected a whole number"),
    ({"ring": {"switchover": "1 us"}}, "ring: ring.stations is missing"),
    ({"traffic": [{"load": 0.1, "frame": "1 kbit"}, {"load": 0.1, "frame": 8}]}, "traffic.2.frame: '8' "),
    ({"sweep": {"traffic.load": [0.1, float("nan")]}}, "sweep.traffic.load.2: traffic.load: expected a finite"),
    ({"deadline": {"5 ms"}}, "deadline: expected a number, a text"),
    ({"deadline": numpy.timedelta64(5, "ms")}, "deadline: expected a number, a text"),
    ({"deadline": ["1 ms", b"2 ms"]}, "deadline.2: expected a number, a text"),
    ({"seed": 1j}, "seed: expected a number, a text"),
    ({"seed": 10**5000}, "seed: expected a finite number"),
    ({"traffic": {"name": "\ud800"}}, "traffic.name: the text has a lone surrogate"),
    ({"ring": {None: 1}}, "ring: expected keys"),
    ({"ring": {1: 1, "1": 2}}, "ring: the key '1' is there twice")], ids=lambda own: own if type(own) is str else "")
def test_an_error_in_a_dict_has_the_path_of_its_key(changes, start):
    assert refusal(fddisim.check, {**ring(), **changes}).startswith(start)


def test_a_dict_has_the_limits_of_a_file():
    loop = ring()
    loop["ring"]["self"] = loop
    assert "nested more than" in refusal(fddisim.check, loop)
    wide = [0]
    for _ in range(25):
        wide = [wide, wide]
    assert "more than 500000 values" in refusal(fddisim.check, {"deadline": wide})


@pytest.mark.parametrize("function, options, start", [
    (fddisim.run, {"threads": 0}, "threads: "), (fddisim.run, {"threads": 1.5}, "threads: "),
    (fddisim.run, {"threads": True}, "threads: "), (fddisim.run, {"threads": 10**6}, "threads: "),
    (fddisim.run, {"seed": -1}, "--set 'seed=-1': "), (fddisim.run, {"set": ["seed=1"]}, "set: "),
    (fddisim.run, {"set": {"seed=1": 2}}, "set: "), (fddisim.run, {"checkpoint": 3}, "checkpoint: "),
    (fddisim.run, {"checkpoint": "a\0b"}, "checkpoint: "), (fddisim.trace, {"point": 0}, "point: "),
    (fddisim.trace, {"until": 0.04}, "until: "), (fddisim.trace, {"until": "1 s", "first_miss": True}, "first_miss: ")])
def test_a_bad_argument_is_named(function, options, start):
    assert refusal(function, ring(), **options).startswith(start)


@pytest.mark.parametrize("study", [None, 3, [], "", {}])
def test_what_is_no_study_is_refused(study):
    assert refusal(fddisim.run, study).startswith("study: ")


def test_the_name_of_a_file_need_not_be_utf8(tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.yaml")
    assert "caf\ufffd.yaml" in refusal(fddisim.check, path)
    saved(ring(), tmp_path).rename(path)
    assert "<svg" in fddisim.run(path)._repr_html_()
