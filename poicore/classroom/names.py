"""Room codes, nicknames and secrets."""

import hashlib
import itertools
import secrets
from collections.abc import Collection

# No vowels, so that no code is a word, and no letters that are mistaken for digits.
_LETTERS = "CDFHJKMNPRTVWX"
CODE_LENGTH = 5
_SEAT_SIGNS = _LETTERS + "34679"
SEAT_CODE_LENGTH = 6
_MOODS = (
    "Brave", "Breezy", "Bright", "Calm", "Cheery", "Clever", "Cosmic", "Daring", "Eager", "Gentle",
    "Jolly", "Lively", "Lucky", "Merry", "Nimble", "Plucky", "Quiet", "Steady", "Sunny", "Swift",
    "Agile", "Amber", "Bold", "Candid", "Cosy", "Curious", "Dapper", "Fair", "Golden", "Handy",
    "Hardy", "Keen", "Kind", "Mellow", "Mighty", "Noble", "Polite", "Silver", "Wise", "Witty",
)  # fmt: skip
_ANIMALS = (
    "Badger", "Bison", "Condor", "Coyote", "Dolphin", "Falcon", "Finch", "Gecko", "Heron", "Koala",
    "Lynx", "Marmot", "Otter", "Owl", "Panda", "Pelican", "Puffin", "Puma", "Robin", "Seal",
    "Alpaca", "Crane", "Egret", "Elk", "Fox", "Gazelle", "Hare", "Hawk", "Ibis", "Jaguar",
    "Lark", "Lemur", "Moose", "Ocelot", "Orca", "Penguin", "Quail", "Raven", "Tiger", "Wren",
)  # fmt: skip
NICKNAMES = tuple(map(" ".join, itertools.product(_MOODS, _ANIMALS)))


def new_code() -> str:
    return "".join(secrets.choice(_LETTERS) for _ in range(CODE_LENGTH))


def looks_like_code(text: str) -> bool:
    """Whether this could be a room's code, in either case."""
    return len(text) == CODE_LENGTH and set(text.upper()) <= set(_LETTERS)


def new_seat_code() -> str:
    return "".join(secrets.choice(_SEAT_SIGNS) for _ in range(SEAT_CODE_LENGTH))


def tidy_code(text: str) -> str:
    """As it may be typed: in any case, with spaces or dashes."""
    return "".join(filter(str.isalnum, text[:40])).upper()


def new_nickname(taken: Collection[str]) -> str:
    """One at random. Some must be left."""
    nickname = secrets.choice(NICKNAMES)
    while nickname in taken:
        nickname = secrets.choice(NICKNAMES)
    return nickname


def digest(secret: str) -> str:
    """What the store keeps of a secret, so that a copy of the file cannot pass for its owner."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
