"""Headless Chromium for tests of the pages that fddisim writes. It needs Debian's python3-selenium."""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

WIDE, NARROW = 1300, 380
# A name that would add an element and run a script, if a page took it for markup.
HOSTILE_NAME = "</div></title></script><img id=injected src=x onerror=alert(1)>&amp;\"'"
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage"]


def program(name):
    path = shutil.which(name)
    assert path, f"{name} is missing; run scripts/install-packages test"
    return path


@contextlib.contextmanager
def browser():
    """Yields a Selenium driver with a fresh profile."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        options = webdriver.ChromeOptions()
        options.binary_location = program("chromium")
        # Chromium's sandbox does not start as root.
        for flag in [*FLAGS, f"--user-data-dir={profile}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
        with webdriver.Chrome(service=Service(program("chromedriver")), options=options) as driver:
            yield driver


def open_page(driver, path, width=WIDE, height=900):
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                           {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
    driver.get(Path(path).resolve().as_uri())


def check_page(driver):
    """The page fits its window, has logged no error, has fetched nothing, and took no name for markup."""
    assert driver.execute_script("const page = document.documentElement; return page.scrollWidth <= page.clientWidth")
    log = driver.get_log("browser")
    assert not log, log
    assert driver.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert not driver.find_elements("id", "injected")
