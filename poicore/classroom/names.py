"""Room codes, nicknames and secrets."""

import hashlib
import itertools
import secrets
from collections.abc import Collection

# No vowels, so that no code is a word, and no letters that are mistaken for digits.
_LETTERS = "CDFHJKMNPRTVWX"
CODE_LENGTH = 5
_MOODS = (
    "Brave", "Breezy", "Bright", "Calm", "Cheery", "Clever", "Cosmic", "Daring", "Eager", "Gentle",
    "Jolly", "Lively", "Lucky", "Merry", "Nimble", "Plucky", "Quiet", "Steady", "Sunny", "Swift",
)  # fmt: skip
_ANIMALS = (
    "Badger", "Bison", "Condor", "Coyote", "Dolphin", "Falcon", "Finch", "Gecko", "Heron", "Koala",
    "Lynx", "Marmot", "Otter", "Owl", "Panda", "Pelican", "Puffin", "Puma", "Robin", "Seal",
)  # fmt: skip
NICKNAMES = tuple(map(" ".join, itertools.product(_MOODS, _ANIMALS)))


def new_code() -> str:
    return "".join(secrets.choice(_LETTERS) for _ in range(CODE_LENGTH))


def tidy_code(text: str) -> str:
    """As it may be typed: in any case, with spaces or dashes."""
    return "".join(filter(str.isalnum, text[:40])).upper()


def new_nickname(taken: Collection[str]) -> str:
    return secrets.choice([name for name in NICKNAMES if name not in taken])


def digest(secret: str) -> str:
    """What the store keeps of a secret, so that a copy of the file opens no room and no seat."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
