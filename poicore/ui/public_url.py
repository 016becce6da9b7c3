"""The address at which other people can open this app.

The app's root is that address without a page's name, and ends in a slash.
"""

import ipaddress
import os
import platform
import re
import socket
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st

from poicore.errors import InputError, quoted
from poicore.ui import state

_CLOUD_FRAME_PATH = "/~/+"  # Community Cloud runs the app in a frame under this path
_EVERY_INTERFACE = (None, "", "0.0.0.0", "::")  # as values of Streamlit's server.address
_HOST_AND_PORT = re.compile(r"[\w.:\[\]-]+")
_SHORT_AND_UNBROKEN = re.compile(r"\S{1,200}")
_PAGE_AT_END = re.compile(r"/(classroom|play|map|mechanisms)$")


def is_local(host: str) -> bool:
    """Whether this host name or IP address leads each device back to itself, as localhost does."""
    with suppress(ValueError):
        address = ipaddress.ip_address(host)
        return address.is_loopback or address.is_unspecified
    return host == "localhost" or host.endswith(".localhost")


def network_address() -> str | None:
    """This computer's IP address on its network; None if it has none."""
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(("192.0.2.1", 9))  # sends nothing: it only picks the outward interface
        return str(probe.getsockname()[0])
    with suppress(OSError):  # a network with no way out, such as a laptop's own hotspot
        _name, _aliases, addresses = socket.gethostbyname_ex(socket.gethostname())
        for address in addresses:
            if not is_local(address):
                return address
    return None


def guess_root(url: str, page: str, listening_on: str | None) -> str:
    """The app's root, from the URL of the named page.

    If that URL is local and the server is listening on every interface, the root has this
    computer's network address instead.
    """
    parts = urlsplit(url)
    path = parts.path.replace(_CLOUD_FRAME_PATH, "").rstrip("/").removesuffix(f"/{page}")
    host = parts.netloc
    if is_local(_hostname(url)) and listening_on in _EVERY_INTERFACE:
        address = network_address()
        if address:
            host = f"{address}:{parts.port}" if parts.port else address
    return f"{parts.scheme}://{host}{path}/"


def app_root(page: str) -> str:
    """The root to give out from this page: the visitor's own, the host's setting, or a guess."""
    if chosen := _chosen_root():
        return chosen.rstrip("/") + "/"
    return guess_root(_own_url(), page, listening_on=st.get_option("server.address"))


def for_phones(root: str) -> str:
    """The root that phones are given. On Cloud it is the frame's, which needs no outer page."""
    in_frame = state.visit().in_cloud_frame and urlsplit(_own_url()).netloc == urlsplit(root).netloc
    if (on_cloud(root) or in_frame) and _CLOUD_FRAME_PATH not in root:
        return f"{root.rstrip('/')}{_CLOUD_FRAME_PATH}/"
    return root


def _chosen_root() -> str:
    """The visitor's correction, or else the host's setting; empty if there is neither."""
    return state.visit().typed_url or os.environ.get("POICORE_URL", "")


def _own_url() -> str:
    """The URL at which this visitor has the page open."""
    return st.context.url or f"http://localhost:{st.get_option('server.port')}"


def _hostname(url: str) -> str:
    return urlsplit(url).hostname or ""


def on_cloud(url: str) -> bool:
    """Whether this URL is that of an app on Streamlit's Community Cloud."""
    return _hostname(url).endswith(".streamlit.app")


def isolated_environment() -> str | None:
    """What the app runs in, such as "a container", if phones cannot reach its network; or None."""
    if os.environ.get("CODESPACES"):
        return "a codespace"
    if Path("/.dockerenv").exists() or Path("/run/.containerenv").exists():
        return "a container"
    if "microsoft" in platform.release().lower():
        return "WSL"
    return None


def _environment_of_guess() -> str | None:
    """The isolated environment whose inner address the app gives out; None if it does not."""
    is_guessed = not _chosen_root() and is_local(_hostname(_own_url()))
    return isolated_environment() if is_guessed else None


def may_open_only_here(url: str) -> bool:
    """Whether this address may work on the visitor's computer, and yet on no other device."""
    return is_local(_hostname(url)) or _environment_of_guess() is not None


def warning_about(url: str) -> str:
    """Why other people may be unable to open this address, as Markdown; empty if none is seen."""
    host = _hostname(url)
    if on_cloud(url):
        return (
            "If this app's repository is private, everyone but you is asked to sign in. Open the "
            "address in a private window. If that asks you to sign in, make the app public in "
            "Community Cloud's settings."
        )
    if host.endswith(".app.github.dev"):
        return "A codespace asks others to sign in until you make its port public, under **Ports**."
    if is_local(host):
        return (
            "This address opens only on this computer. To let other devices in, connect to a "
            "network and start the app without `--server.address`."
        )
    if environment := _environment_of_guess():
        return (
            "**Phones probably cannot reach this address,** because the app runs in "
            f"{environment}. Change the address to your computer's own address on the network, "
            "followed by the port that you forward to the app."
        )
    return ""


def parse_typed_root(text: str, guess: str) -> str:
    """The app's root from what a teacher typed. Raises InputError if that is no address.

    A bare host takes its path, and its port if it has none, from the root that was guessed.
    """
    text = text.strip()
    has_scheme = "://" in text
    try:
        parts = urlsplit(text if has_scheme else f"http://{text}")
        port = parts.port
    except ValueError:
        raise _not_an_address(text) from None
    if (
        parts.scheme not in ("http", "https")
        or not parts.hostname
        or not _HOST_AND_PORT.fullmatch(parts.netloc)
        or not _SHORT_AND_UNBROKEN.fullmatch(text)
    ):
        raise _not_an_address(text)

    host = parts.netloc
    path = _PAGE_AT_END.sub("", parts.path.rstrip("/"))
    if not has_scheme and not path:
        guessed = urlsplit(guess)
        path = guessed.path.rstrip("/")
        if port is None and guessed.port:
            host = f"{host}:{guessed.port}"
    return f"{parts.scheme}://{host}{path}/"


def _not_an_address(text: str) -> InputError:
    return InputError(f"{quoted(text)} is not an address. Type one like 192.168.1.20:8501")
