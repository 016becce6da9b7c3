"""An uploaded file, and the cache of what has been read from it in the visitor's own session."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import streamlit as st

from poicore.errors import InputError

Result = TypeVar("Result")

# One file at a time for the whole server, since each may take much of a small host's memory.
_parsing_lock = threading.Lock()


@dataclass(frozen=True)
class Upload:
    """A visitor's file or a sample file, whose bytes are fetched only when they are needed."""

    file_id: str
    name: str
    read_bytes: Callable[[], bytes]


def cached_parse(slot: str, inputs: object, parse: Callable[[], Result]) -> Result:
    """Return what `parse` returns, calling it only if `inputs` differ from the slot's last ones.

    The session keeps one result for each slot. An InputError is kept too, and raised each time.
    """
    session_key = f"read:{slot}"
    if not _is_cached(session_key, inputs):
        st.session_state.pop(session_key, None)  # frees the old result's memory first
        st.session_state[session_key] = (inputs, _result_or_error(parse))
    result: Result | InputError = st.session_state[session_key][1]
    if isinstance(result, InputError):
        raise _without_traceback(result)
    return result


def _is_cached(session_key: str, inputs: object) -> bool:
    """Whether the session holds a result under this key, for these inputs."""
    cached_inputs, _ = st.session_state.get(session_key, (None, None))
    return bool(cached_inputs == inputs)


def _result_or_error(parse: Callable[[], Result]) -> Result | InputError:
    """Wait until no other file is being parsed, then return what `parse` returns or raises."""
    try:
        with st.spinner("Reading…"), _parsing_lock:
            return parse()
    except InputError as error:
        return _without_traceback(error)


def _without_traceback(error: InputError) -> InputError:
    """Return a fresh copy of the error. A traceback's frames would keep the file in memory."""
    return type(error)(*error.args)
