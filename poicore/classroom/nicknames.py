"""The nicknames that students are given, such as Brave Otter."""

import itertools
import secrets
from collections.abc import Collection

_ADJECTIVES = (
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
NICKNAMES = tuple(" ".join(pair) for pair in itertools.product(_ADJECTIVES, _ANIMALS))


def new_nickname(taken: Collection[str]) -> str:
    """A random nickname that is not taken. It never returns if all of them are."""
    nickname = secrets.choice(NICKNAMES)
    while nickname in taken:
        nickname = secrets.choice(NICKNAMES)
    return nickname
