"""Does the report of each starter fit a browser, and can it be clicked through? Usage: report.py PROGRAM"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from browser import HOSTILE_NAME, NARROW, WIDE, browser, check_page, open_page

PROGRAM = sys.argv[1]
NAMED = [f"traffic.name={json.dumps(HOSTILE_NAME)}", "by_station=true", "estimator.precision=0.3"]
# The kind of starter, what is changed in it, how its answer starts, and a picture that it must have.
STUDIES = [
    ("ring", ["traffic.control.deadline=2 ms"], "The ring FAILS", "The ring"),
    ("find", ["requirement=1e-3", "deadline=1 ms"], "The largest traffic.load", "The search"),
    ("polling", [*NAMED, "ring.stations=3", "deadline=0.3 ms"],
     f"The chance that a frame of {HOSTILE_NAME}", "The ring"),
    ("drrn", [*NAMED, "ring.stations=200", "traffic.load=0.04", "deadline=2 ms"],
     f"The chance that a frame of {HOSTILE_NAME}", "The ring"),
    ("mstp", [*NAMED, "deadline=0.5 s"], f"The chance that a frame of {HOSTILE_NAME}", "Miss probability by cause"),
    ("joined", ["estimator.precision=0.3"], "The chance that a frame", "Miss probability by cause"),
    ("reliability", [], "", "Reliability against time"),
]


def click_through(driver):
    for link in driver.find_elements("css selector", "nav a"):
        link.click()
        heading = driver.find_element("id", link.get_attribute("href").split("#")[1])
        top = driver.execute_script("return arguments[0].getBoundingClientRect().top", heading)
        assert -1 <= top < driver.execute_script("return innerHeight"), link.text
    for summary in driver.find_elements("css selector", "summary"):
        details = summary.find_element("xpath", "..")
        was_open = details.get_attribute("open")
        summary.click()
        assert details.get_attribute("open") != was_open


def main():
    with tempfile.TemporaryDirectory() as name, browser() as driver:
        study, page = Path(name) / "study.yaml", Path(name) / "report.html"
        for kind, settings, answer, picture in STUDIES:
            study.write_bytes(subprocess.check_output([PROGRAM, "init", kind]))
            flags = [word for setting in settings for word in ("--set", setting)]
            subprocess.check_output([PROGRAM, "run", study, "--quiet", "--html", page, *flags])
            for width in (WIDE, NARROW):
                open_page(driver, page, width)
                first = driver.find_element("css selector", ".answer p")
                assert first.text.startswith(answer) and first.location["y"] < 300, first.text
                pictures = [svg.get_attribute("aria-label") for svg in driver.find_elements("tag name", "svg")]
                assert picture in pictures, pictures
                check_page(driver)
                click_through(driver)


if __name__ == "__main__":
    main()
