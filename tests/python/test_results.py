"""Tables, pages and pickles."""

import io
import pickle
from xml.etree import ElementTree

import pandas
import pytest

import fddisim
from support import EXAMPLES, in_new_interpreter, ring

NETWORK = {"network": {"topology": "dual-ring", "stations": 4}, "times": "10 h",
           "components": {"fibre": {"failure_rate": "0.001 /h"}}, "estimator": {"cross_check": False}}


def swept(study, key, values):
    result = fddisim.run({**study, "sweep": {key: values}})
    return result, pandas.read_csv(io.StringIO(result.csv))


@pytest.mark.parametrize("study, key, values, suffix, numbers", [
    (ring(), "traffic.frame", ["2560 bit", "100 byte", "1 kbit"], "_in_bit", [2560, 800, 1000]),
    (ring(), "ring.switchover", ["4.22 us", "0.01 ms"], "_in_s", [4.22e-6, 1e-5]),
    (ring(), "ring.rate", ["100 Mbit/s", "0.08 Gbit/s"], "_in_bit_per_s", [1e8, 8e7]),
    (ring(), "deadline", ["0.5 ttrt", "0.1 ms"], "_in_s", [0.5 * 5 * 25.6e-6, 1e-4]),
    (ring(), "traffic.load", ["40 %", 0.5], "_as_number", [0.4, 0.5]),
    (NETWORK, "times", ["1 h", "1 d"], "_in_s", [3600, 86400]),
    (NETWORK, "components.fibre.failure_rate", ["0.0036 /h", "36000 FIT"], "_per_s", [1e-6, 1e-8])])
def test_swept_values_are_numbers_in_base_units(study, key, values, suffix, numbers):
    result, csv = swept(study, key, values)
    assert list(csv[key]) == list(map(str, values))
    assert csv.columns[-1] == key + suffix
    assert list(csv[key + suffix]) == pytest.approx(numbers, rel=1e-14, abs=0)
    assert list(result.to_pandas()[key]) == pytest.approx(numbers, rel=1e-14, abs=0)


def test_a_swept_word_or_name_stays_a_text():
    result, csv = swept(ring(), "ring.ttrt", ["auto", "1 ms"])
    assert list(result.to_pandas()["ring.ttrt"]) == ["auto", "1 ms"]
    assert list(csv["ring.ttrt_in_s"].fillna(-1)) == [-1, 0.001]
    result, csv = swept(ring(), "traffic.name", ["NA", "5 %"])
    assert list(result.to_pandas()["traffic.name"].unique()) == ["NA", "5 %"]
    assert not csv.columns[-1].startswith("traffic.name")


def test_the_table_has_the_exact_figures():
    result, csv = swept(ring(), "traffic.load", [0.4, 0.5])
    table = result.to_pandas()
    assert list(table["estimate"]) == [point["misses"][0]["estimate"] for point in result.json["points"]]
    assert table["converged"].dtype == bool
    assert list(table.columns) == list(csv.columns)
    assert list(fddisim.check({**ring(), "sweep": {"seed": [3, 4]}}).to_pandas()["parameters.seed"]) == [3, 4]


def test_a_notebook_shows_the_answer_and_the_plots_and_no_markup_of_a_user():
    name = "</pre></svg><script>alert(1)</script>"
    flows = [{"name": own, "load": 0.25, "frame": "2560 bit"} for own in (name, "other")]
    result = fddisim.run({**ring(), "traffic": flows, "deadline": ["0.05 ms", "0.1 ms"]})
    view = ElementTree.fromstring(result._repr_html_())
    tags = [element.tag for element in view.iter()]
    assert tags.count("{http://www.w3.org/2000/svg}svg") >= 2
    assert not any(tag.endswith(("script", "style")) for tag in tags)
    assert " ".join(repr(result).split()).startswith(view.find("div[@class='answer']/p").text)
    assert view.find("details/pre").text == result.text and name in result.text
    assert "How a miss happens" in result.html


def test_a_notebook_shows_a_trace_in_a_frame_of_its_own():
    trace = fddisim.trace(EXAMPLES / "token-loss.yaml")
    frame = ElementTree.fromstring(trace._repr_html_()).find("iframe")
    assert frame.get("srcdoc").split() == trace.html.split()
    assert frame.get("sandbox") == "allow-scripts"


def test_results_and_errors_can_go_to_another_process():
    for original in (fddisim.run(ring()), fddisim.check(ring()), fddisim.trace(ring())):
        copy = pickle.loads(pickle.dumps(original))
        assert (copy.json, repr(copy), copy._repr_html_()) == (original.json, repr(original), original._repr_html_())
    assert "<svg" in pickle.loads(pickle.dumps(fddisim.run(ring()))).html
    assert type(pickle.loads(pickle.dumps(fddisim.InputError("cause")))) is fddisim.InputError


def test_pandas_and_numpy_are_optional():
    done = in_new_interpreter("""
import sys
sys.modules["pandas"] = sys.modules["numpy"] = None
import fddisim, support
result = fddisim.run(support.ring())
print(result.satisfactory)
result.to_pandas()""")
    assert done.stdout == "True\n"
    assert "ImportError: to_pandas() needs pandas" in done.stderr
