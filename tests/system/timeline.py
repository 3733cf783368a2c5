"""Can a student step through a timeline in a browser? Usage: timeline.py PROGRAM"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from selenium.webdriver import ActionChains, Keys

from browser import HOSTILE_NAME, NARROW, WIDE, browser, check_page, open_page

PROGRAM = sys.argv[1]
# The frame arrives at 1 ms. TVX, which is 2.5 ms, runs out only after its deadline.
RING = f"""
ring: {{protocol: timed-token, stations: 3, fibre: 10 km, ttrt: 8 ms}}
traffic: {{name: {json.dumps(HOSTILE_NAME)}, stations: 2, period: 50 ms, phase: 1 ms, frame: 500 byte}}
deadline: 1 ms
faults: {{script: [{{fault: token-loss, at: 0.5 ms}}]}}
"""
KEY_EVENTS = ["the token is lost", "the frame that will miss", "The deadline of 1 ms passes", "TVX runs out",
              "claims, with a bid of 8 ms", "gets its own claim back", "misses its deadline of 1 ms"]


def click_through(driver):
    def text(selector):
        return driver.find_element("css selector", selector).text

    def click(label):
        driver.find_element("xpath", f"//button[text()='{label}']").click()

    def press(*keys):
        ActionChains(driver).send_keys(*keys).perform()

    def box(selector):
        return driver.execute_script("return document.querySelector(arguments[0]).getBoundingClientRect()", selector)

    def spot_is_on(selector):
        spot, mark = box("#spot"), box(selector)
        return all(abs(spot[at] + spot[size] / 2 - mark[at] - mark[size] / 2) < 3
                   for at, size in (("x", "width"), ("y", "height")))

    assert text("#place").startswith("Step 1 of")
    click("Next ›")
    press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
    click("‹ Back")
    assert text("#place").startswith("Step 3 of")

    sentences = []
    for _ in driver.find_elements("css selector", ".story li"):
        click("Key event »")
        sentences.append(text("#text"))
    told = iter(sentences)
    assert all(any(words in sentence for sentence in told) for words in KEY_EVENTS), sentences
    assert f"Station 2 sends a frame of {HOSTILE_NAME} to" in sentences[-1], sentences
    assert spot_is_on("path.missed")

    # Zooming keeps the step in sight.
    width = box("svg")["width"]
    press("+", "+", "+")
    assert abs(box("svg")["width"] / width - 8) < 0.1 and spot_is_on("path.missed")
    driver.find_element("css selector", ".story li").click()
    assert "the token is lost" in text("#text") and spot_is_on("path.fault")
    assert box(".view")["left"] < box("#spot")["left"] < box(".view")["right"]
    press(Keys.HOME)
    assert text("#place").startswith("Step 1 of")
    assert HOSTILE_NAME in text(".story") and HOSTILE_NAME in text("pre")


def main():
    with tempfile.TemporaryDirectory() as folder, browser() as driver:
        ring, page = Path(folder, "ring.yaml"), Path(folder, "timeline.html")
        ring.write_text(RING)
        subprocess.run([PROGRAM, "trace", ring, "--first-miss", "--html", page], check=True, stdout=subprocess.DEVNULL)
        for width in (WIDE, NARROW):
            open_page(driver, page, width)
            click_through(driver)
            check_page(driver)

        # A report has the same picture, for a miss that is too rare to wait for.
        subprocess.run([PROGRAM, "run", ring, "--html", page, "--threads", "1", "--set", "faults={token_loss: 1e-15}",
                        "--set", "estimator={precision: 0.5, max_time: 1 h}"], check=True, capture_output=True)
        open_page(driver, page, NARROW)
        story = driver.find_element("css selector", ".story").text
        assert all(words in story for words in [*KEY_EVENTS, HOSTILE_NAME]), story
        check_page(driver)


main()
