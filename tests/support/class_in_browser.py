"""Helpers for tests that play a class in a browser, on the teacher's page and on phones."""

import csv
import io
import re

import zxingcpp
from PIL import Image

from tests.support.browser import download, text_of

# Options of the `visit` fixture for a student's page.
PHONE = {"width": 390, "height": 844, "alone": True, "dashboard": False}


def click(page, name):
    """Click the button with exactly this name."""
    page.get_by_role("button", name=name, exact=True).click()


def open_room(page):
    """Open a room on the teacher's page, and return the students' address from its QR code."""
    click(page, "Open a room")
    picture = Image.open(io.BytesIO(page.locator(".join img").screenshot()))
    (qr_code,) = zxingcpp.read_barcodes(picture)
    assert qr_code.text in text_of(page) and re.search(r"/play\?room=[A-Z]{5}$", qr_code.text)
    return qr_code.text


def room_code(url):
    """The room's code, from the students' address."""
    return url.rpartition("=")[2]


def nickname(phone):
    """The nickname that a phone shows, once it has a seat."""
    return phone.locator("p:visible", has_text="one of the").locator("b").inner_text()


def choose(phone, path_name):
    """Tap a path's button, and wait until the choice is saved."""
    click(phone, path_name)
    phone.get_by_text(f"Saved: you chose {path_name}").wait_for()


def download_results(page):
    """Download the results from the teacher's page, as a dictionary for each row."""
    data = download(page, page.get_by_role("button", name="Download results"))
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
