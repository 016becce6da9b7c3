"""Room codes, seat codes, and the digests under which secrets are stored."""

import hashlib
import secrets

ROOM_CODE_LENGTH = 5
SEAT_CODE_LENGTH = 6
MAX_TYPED_LENGTH = 40  # characters of a typed code that are read
# No vowels, so that no code is a word, and no letters that are mistaken for digits.
_ROOM_CODE_ALPHABET = "CDFHJKMNPRTVWX"
_SEAT_CODE_ALPHABET = _ROOM_CODE_ALPHABET + "34679"


def new_room_code() -> str:
    """A random code for a room. The caller must check that it is not in use."""
    return "".join(secrets.choice(_ROOM_CODE_ALPHABET) for _ in range(ROOM_CODE_LENGTH))


def new_seat_code() -> str:
    """A random code for a seat. The caller must check that it is not in use."""
    return "".join(secrets.choice(_SEAT_CODE_ALPHABET) for _ in range(SEAT_CODE_LENGTH))


def looks_like_room_code(text: str) -> bool:
    """Whether this could be a room's code, in upper or lower case."""
    return len(text) == ROOM_CODE_LENGTH and set(text.upper()) <= set(_ROOM_CODE_ALPHABET)


def tidy_code(text: str) -> str:
    """Turn a code as it was typed into its stored form: upper case, with no spaces or dashes."""
    return "".join(filter(str.isalnum, text[:MAX_TYPED_LENGTH])).upper()


def digest(secret: str) -> str:
    """Hash a secret for the store, so that a copy of the file cannot pass for its owner."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
