"""The address that others are given: how it is guessed, corrected and warned about."""

import pytest

from poicore import InputError
from poicore.sandbox.presets import preset
from poicore.ui import public_url, state


@pytest.mark.parametrize(
    ("url", "listening_on", "expected"),
    [
        ("http://localhost:8501/classroom", None, "http://192.0.2.7:8501/"),
        ("http://[::1]:8501/base/classroom/", "0.0.0.0", "http://192.0.2.7:8501/base/"),
        ("http://localhost:8501/classroom", "127.0.0.1", "http://localhost:8501/"),
        ("https://demo.streamlit.app/~/+/classroom", None, "https://demo.streamlit.app/"),
        ("https://example.edu/classroom/classroom", None, "https://example.edu/classroom/"),
    ],
)
def test_the_address_that_phones_are_given(monkeypatch, url, listening_on, expected):
    monkeypatch.setattr(public_url, "network_address", lambda: "192.0.2.7")
    assert public_url.guess_root(url, "classroom", listening_on) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (" 192.0.2.20 ", "http://192.0.2.20:8501/base/"),
        ("192.0.2.20:9000", "http://192.0.2.20:9000/base/"),
        ("https://example.edu/game/classroom?key=secret", "https://example.edu/game/"),
        ("example.edu/game", "http://example.edu/game/"),
    ],
)
def test_an_address_that_the_teacher_types(typed, expected):
    assert public_url.parse_typed_root(typed, "http://172.17.0.2:8501/base/") == expected


@pytest.mark.parametrize("typed", ["javascript://x", "my laptop", "host:port", "a@b", "http://"])
def test_text_that_is_no_address_is_refused(typed):
    with pytest.raises(InputError, match="not an address"):
        public_url.parse_typed_root(typed, "http://172.17.0.2:8501/")


@pytest.mark.parametrize(
    ("url", "environment", "phrase"),
    [
        ("https://demo.streamlit.app/", None, "repository is private"),
        ("https://demo-8501.app.github.dev/", "a codespace", "make its port public"),
        ("http://172.17.0.2:8501/", "a container", "runs in a container"),
        ("http://localhost:8501/", None, "only on this computer"),
        ("http://192.0.2.7:8501/", None, ""),
    ],
)
def test_the_teacher_is_warned_of_an_address_that_may_not_open(
    monkeypatch, url, environment, phrase
):
    monkeypatch.setattr(public_url, "isolated_environment", lambda: environment)
    monkeypatch.setattr(state, "visit", lambda: state.Visit(preset("class-game")))
    warning = public_url.warning_about(url)
    assert phrase in warning
    assert bool(warning) == bool(phrase)


@pytest.mark.parametrize(
    ("framed", "root", "expected"),
    [
        (False, "https://a.streamlit.app/", "/~/+/"),
        (True, "http://127.0.0.1:9/", "/~/+/"),
        (True, "https://example.edu/", "/"),
        (False, "http://127.0.0.1:9/", "/"),
    ],
)
def test_on_cloud_phones_are_given_the_frames_own_address(monkeypatch, framed, root, expected):
    visit = state.Visit(preset("class-game"), in_cloud_frame=framed)
    monkeypatch.setattr(state, "visit", lambda: visit)
    monkeypatch.setattr(public_url, "_own_url", lambda: "http://127.0.0.1:9/classroom")
    assert public_url.for_phones(root) == root.rstrip("/") + expected
