"""The address at which other people can open this app."""

import ipaddress
import os
import socket
from contextlib import suppress
from urllib.parse import urlsplit

import streamlit as st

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


def root(page: str) -> str:
    if chosen := os.environ.get("POICORE_URL"):
        return chosen.rstrip("/") + "/"
    url = st.context.url or f"http://localhost:{st.get_option('server.port')}"
    return shareable(url, page, st.get_option("server.address"))


def warn_if_private(url: str) -> None:
    if is_local(urlsplit(url).hostname or ""):
        st.caption(
            "This address opens only on this computer: the app listens on no network. Join one, "
            "and start the app without `--server.address`."
        )


def on_cloud(url: str) -> bool:
    return (urlsplit(url).hostname or "").endswith(".streamlit.app")
