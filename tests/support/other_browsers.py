"""Firefox and WebKit, driven by Selenium. Playwright drives only its own builds of these two.

Each sends every request that is not for 127.0.0.1 to a stand-in proxy, which refuses it.
"""

import importlib.util
import os
import shutil
import subprocess
from contextlib import contextmanager
from urllib.parse import urlsplit

from tests.support.servers import stand_in

PROGRAMS = {"firefox": ["geckodriver"], "webkit": ["WebKitWebDriver", "Xvfb"]}
REFUSAL = "Refused by the stand-in proxy."


def firefox_path():
    return shutil.which("firefox-esr") or shutil.which("firefox")


def missing_for(name):
    """The names of what this browser needs and this machine lacks."""
    missing = [program for program in PROGRAMS[name] if not shutil.which(program)]
    if name == "firefox" and not firefox_path():
        missing.append("Firefox")
    if not importlib.util.find_spec("selenium"):
        missing.append("Selenium")
    return missing


@contextmanager
def other_browser(name):
    """Yields a Selenium driver of "firefox" or "webkit", in a window of a laptop's size."""
    start = {"firefox": _firefox, "webkit": _webkit}[name]
    with stand_in(status=502, body=REFUSAL.encode()) as dead_end:
        proxy = urlsplit(dead_end["url"]).netloc
        with start(proxy) as driver:
            driver.set_window_size(1366, 900)
            yield driver


def _firefox(proxy):
    from selenium import webdriver

    options = webdriver.FirefoxOptions()
    options.binary_location = firefox_path()
    options.proxy = webdriver.Proxy(
        {"httpProxy": proxy, "sslProxy": proxy, "noProxy": ["127.0.0.1"]}
    )
    options.add_argument("-headless")
    options.set_preference("network.proxy.allow_hijacking_localhost", True)
    options.set_preference("network.proxy.failover_direct", False)
    options.set_preference("network.proxy.allow_bypass", False)
    # Given the driver's path, Selenium does not try to download one.
    return webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))


@contextmanager
def _webkit(proxy):
    from selenium import webdriver

    # The proxy is named in the environment. Given a `noProxy` list by Selenium, WebKit 2.50 reads
    # past its end and sometimes crashes, and its driver then waits for ever.
    environment = {
        **os.environ,
        "GIO_USE_PROXY_RESOLVER": "libproxy",
        "http_proxy": f"http://{proxy}",
        "https_proxy": f"http://{proxy}",
        "no_proxy": "127.0.0.1",
        "GDK_BACKEND": "x11",
    }
    with _virtual_screen() as display:
        environment["DISPLAY"] = display
        service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=environment)
        with webdriver.WebKitGTK(service=service) as driver:
            yield driver


@contextmanager
def _virtual_screen():
    """Yields the name of a new X display, since WebKitGTK cannot run without one."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x1000x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            yield f":{screen.stdout.readline().strip()}"
        finally:
            screen.terminate()
