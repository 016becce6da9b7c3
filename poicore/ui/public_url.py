"""The address at which other people can open this app."""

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

_CLOUD_FRAME = "/~/+"  # Community Cloud runs the app in a frame under this path


def is_local(host: str) -> bool:
    """Whether this name leads each device back to itself."""
    with suppress(ValueError):
        address = ipaddress.ip_address(host)
        return address.is_loopback or address.is_unspecified
    return host == "localhost" or host.endswith(".localhost")


def network_address() -> str | None:
    """This computer's address on its network."""
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(("192.0.2.1", 9))  # sends nothing: it only picks the outward interface
        return str(probe.getsockname()[0])
    with suppress(OSError):  # a network with no way out, such as a laptop's own hotspot
        own = socket.gethostbyname_ex(socket.gethostname())[2]
        return next((address for address in own if not is_local(address)), None)
    return None


def shareable(url: str, page: str, listening_on: str | None) -> str:
    """The app's root, ending in a slash, from the address of one of its pages."""
    parts = urlsplit(url)
    path = parts.path.replace(_CLOUD_FRAME, "").rstrip("/").removesuffix(f"/{page}")
    host, everywhere = parts.netloc, listening_on in (None, "", "0.0.0.0", "::")
    if is_local(parts.hostname or "") and everywhere and (address := network_address()):
        host = f"{address}:{parts.port}" if parts.port else address
    return f"{parts.scheme}://{host}{path}/"


def app_root(page: str) -> str:
    """The address to give out: the one that this visitor typed, the host's setting, or a guess."""
    if chosen := _chosen_root():
        return chosen.rstrip("/") + "/"
    return shareable(_own_url(), page, st.get_option("server.address"))


def for_phones(root: str) -> str:
    """The root that phones are given. On Cloud it is the frame's, which needs no outer page."""
    framed = state.visit().in_cloud_frame and urlsplit(_own_url()).netloc == urlsplit(root).netloc
    if (on_cloud(root) or framed) and _CLOUD_FRAME not in root:
        return f"{root.rstrip('/')}{_CLOUD_FRAME}/"
    return root


def _chosen_root() -> str:
    """The visitor's correction, or else the host's setting; empty if there is neither."""
    return state.visit().typed_url or os.environ.get("POICORE_URL", "")


def _own_url() -> str:
    return st.context.url or f"http://localhost:{st.get_option('server.port')}"


def on_cloud(url: str) -> bool:
    return (urlsplit(url).hostname or "").endswith(".streamlit.app")


def enclosure() -> str | None:
    """What the app runs inside, if that has a network of its own which phones cannot reach."""
    if os.environ.get("CODESPACES"):
        return "a codespace"
    if Path("/.dockerenv").exists() or Path("/run/.containerenv").exists():
        return "a container"
    if "microsoft" in platform.release().lower():
        return "WSL"
    return None


def doubt_about(url: str) -> str:
    """Why other people may be unable to open this address, as Markdown; empty if none is seen."""
    host = urlsplit(url).hostname or ""
    if on_cloud(url):
        return (
            "If this app's repository is private, everyone but you is asked to sign in. Try the "
            "address in a private window, and make the app public in Cloud's settings if it asks."
        )
    if host.endswith(".app.github.dev"):
        return "A codespace asks others to sign in until you make its port public, under **Ports**."
    if is_local(host):
        return (
            "This address opens only on this computer. Join a network, and start the app without "
            "`--server.address`."
        )
    guessed = not _chosen_root() and is_local(urlsplit(_own_url()).hostname or "")
    if guessed and (inside := enclosure()):
        return (
            f"**Phones probably cannot reach this address,** because the app runs in {inside}. "
            "Change it to your computer's address on the network, with the port that is forwarded."
        )
    return ""


def typed_root(text: str, guess: str) -> str:
    """The app's root from what a teacher typed. A bare host keeps the guess's port and path."""
    text = text.strip()
    has_scheme = "://" in text
    try:
        parts = urlsplit(text if has_scheme else f"http://{text}")
        port = parts.port
    except ValueError:
        raise _not_an_address(text) from None
    plausible = re.fullmatch(r"[\w.:\[\]-]+", parts.netloc) and re.fullmatch(r"\S{1,200}", text)
    if parts.scheme not in ("http", "https") or not parts.hostname or not plausible:
        raise _not_an_address(text)
    host = parts.netloc
    path = re.sub(r"/(classroom|play|map|mechanisms)$", "", parts.path.rstrip("/"))
    if not has_scheme and not path:
        guessed = urlsplit(guess)
        path = guessed.path.rstrip("/")
        if port is None and guessed.port:
            host = f"{host}:{guessed.port}"
    return f"{parts.scheme}://{host}{path}/"


def _not_an_address(text: str) -> InputError:
    return InputError(f"{quoted(text)} is not an address such as 192.168.1.20:8501")
