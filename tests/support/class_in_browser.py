import csv
import io
import re

import zxingcpp
from PIL import Image

from tests.support.harness import download, text_of

PHONE = {"width": 390, "height": 844, "alone": True, "dashboard": False}


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_room(page):
    click(page, "Open a room")
    picture = Image.open(io.BytesIO(page.locator(".join img").screenshot()))
    (code,) = zxingcpp.read_barcodes(picture)
    assert code.text in text_of(page) and re.search(r"/play\?room=[A-Z]{5}$", code.text)
    return code.text


def nickname(phone):
    return phone.locator("p:visible", has_text="one of the").locator("b").inner_text()


def choose(phone, path):
    click(phone, path)
    phone.get_by_text(f"Saved: you chose {path}").wait_for()


def results(page):
    data = download(page, page.get_by_role("button", name="Download results"))
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
