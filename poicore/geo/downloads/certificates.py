"""What every download shares: the certificates that it trusts."""

import ssl
import urllib.request

import certifi


def build_opener(*handlers: urllib.request.BaseHandler) -> urllib.request.OpenerDirector:
    """Return an opener of URLs with these handlers, which trusts the system's roots and certifi's.

    python.org's macOS build has no roots of its own, and a school's proxy may need the system's.
    """
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return urllib.request.build_opener(urllib.request.HTTPSHandler(context=context), *handlers)
