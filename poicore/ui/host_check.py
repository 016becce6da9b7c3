"""One line that tells a teacher whether phones can join.

The app cannot see what its host does to requests, so browser/host_check.js tries them from outside.
"""

import secrets

from poicore.ui import browser, public_url

SERVER_ID = secrets.token_hex(8)  # tells this server from another copy of the app


def draw(root_for_phones: str) -> None:
    """Have the browser try what a phone will do at this root, and show what it found."""
    data = {
        "root": root_for_phones,
        "server_id": SERVER_ID,
        # Then a check that passes on this computer says nothing about phones.
        "only_here": public_url.may_open_only_here(root_for_phones),
    }
    browser.mount("host_check", data, "host_check", uses=["api"])
