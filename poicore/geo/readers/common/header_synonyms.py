"""What a column's name says that it holds. The words for latitude, longitude and count are here."""

import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

Axis = Literal["latitude", "longitude"]

# In lower case and without accents, as `words_of` gives them. A word goes before any shorter one
# that it begins or ends with, so that "longitude" is not read as "lon" and a remainder.
_AXIS_WORDS = {
    "latitude": (
        "breedtegraad", "breitengrad", "latitudine", "szerokosc", "latitude", "latitud", "breedte",
        "breddegrad", "breite", "широта", "enlem", "纬度", "緯度", "北緯", "위도", "북위", "lat",
    ),
    "longitude": (
        "lengtegraad", "longitudine", "laengengrad", "langengrad", "longitude", "longitud",
        "lengdegrad", "dlugosc", "долгота", "boylam", "lengte", "laenge", "lange", "经度", "経度",
        "經度", "東経", "경도", "동경", "long", "lon", "lng",
    ),
}  # fmt: skip
# Weaker signs, since projected coordinates in metres go by these names too.
_GRID_LETTERS = {"latitude": "y", "longitude": "x"}
_GRID_WORDS = {"latitude": ("y", "northing", "north"), "longitude": ("x", "easting", "east")}
# What such a letter may be joined to, as in "xcoord".
_COORDINATE_WORD = "[ck]oo?rd[a-z]*|pos[a-z]*|point|geo|gps|loc[a-z]*|wgs|val[a-z]*|cent[a-z]*"

# What is left of names such as LatD, LatM and LatS without the axis.
DEGREE_STEMS = ("d", "deg", "degrees")
MINUTE_STEMS = ("m", "min", "minutes")
SECOND_STEMS = ("s", "sec", "seconds")
_HEMISPHERE_NAMES = {"ns", "ew", "eo", "we", "hem", "hemi", "hemisphere", "hemisferio"}

# What a column of counts may count, in order of preference. "" is for "count" alone.
_COUNTED_THINGS = ("checkin", "", "weight", "visit", "poi")
_COUNT_WORDS = {"count", "counts", "cnt"}
_COUNT_FILLERS = _COUNT_WORDS | {"num", "number", "n", "no", "nb", "nr", "total", "of", "sum"}
_COUNT_HINTS = _COUNT_WORDS | {"num", "total", "frequency", "freq"}
# A filler that is written as one word with the thing counted, as in "numcheckins".
_JOINED_FILLER = re.compile("^(num|total|n(?=check))|(count|cnt|total)$")

_POSITION_NAME = re.compile(
    r"coord|koord|posi|loca|geo|gps|point|punto|wkt|latl|lonlat|lnglat|ubica|xy"
)
_PAIR_ORDER = re.compile("(?P<longitude_first>l(?:on|ng).*lat|xy$)|lat.*l(?:on|ng)|yx$")
_PLACEHOLDER_NAME = re.compile("|col|column|v|var|field|f|c|unnamed|[a-z]|spalte|colonne")
_GERMAN_OR_DUTCH_WORDS = {
    "breite", "breitengrad", "lange", "laenge", "langengrad", "breedte", "breedtegraad", "lengte",
    "lengtegraad", "naam", "ort", "strasse", "bezeichnung", "plz", "standort", "plaats",
}  # fmt: skip

_MAX_NAME_LENGTH = 100  # characters of a name that are looked at
_CAMEL_CASE_BOUNDARY = re.compile("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
# East Asian names have no spaces, so the words that matter are cut out of them.
_EAST_ASIAN_WORD = re.compile("([纬緯经経經]度|[위경]도|[座坐][標标]|좌표)")


class Strength(IntEnum):
    """How plainly a column's name gives its axis."""

    PART_OF_WORD = 1  # "intptlat"
    GRID_WORD = 2  # "point_y"
    WORD = 3  # "start_lat"
    WHOLE_NAME = 4  # "Latitude"


@dataclass(frozen=True)
class AxisMatch:
    """How a column's name gives its axis."""

    strength: Strength
    stem: str  # the rest of the name, which a latitude shares with its longitude: "start"


def words_of(name: str) -> list[str]:
    """Return a name's words, in lower case and without accents: "poiLänge2" gives poi, lange."""
    name = name[:_MAX_NAME_LENGTH].replace("ł", "l").replace("ß", "ss")
    decomposed = unicodedata.normalize("NFKD", name)
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    name = unicodedata.normalize("NFC", unaccented)  # puts Korean syllables together again
    name = _CAMEL_CASE_BOUNDARY.sub(" ", name)
    name = _EAST_ASIAN_WORD.sub(r" \1 ", name)
    return re.findall(r"[^\W\d_]+", name.lower())


def _letters_of(name: str) -> str:
    """Return a name's words joined together."""
    return "".join(words_of(name))


def match_axis(name: str, axis: Axis) -> AxisMatch | None:
    """Return how a column's name says that it holds this axis, or None if it does not."""
    words = words_of(name)
    letters = "".join(words)
    axis_words = _AXIS_WORDS[axis]
    if letters in axis_words:
        return AxisMatch(Strength.WHOLE_NAME, stem="")

    other_words = [word for word in words if word not in axis_words + _GRID_WORDS[axis]]
    if any(word in axis_words for word in words):
        return AxisMatch(Strength.WORD, stem="".join(other_words))
    if any(word in _GRID_WORDS[axis] for word in words):
        return AxisMatch(Strength.GRID_WORD, stem="".join(other_words))

    letter = _GRID_LETTERS[axis]
    if match := re.fullmatch(f"{letter}({_COORDINATE_WORD})|({_COORDINATE_WORD}){letter}", letters):
        return AxisMatch(Strength.GRID_WORD, stem=match[1] or match[2])

    for word in axis_words:
        if letters.endswith(word):
            stem = letters.removesuffix(word)
        elif letters.startswith(word):
            stem = letters.removeprefix(word)
        else:
            continue
        # Without their letters, "ylat" and "xlon" have the same stem.
        return AxisMatch(Strength.PART_OF_WORD, stem="" if stem == letter else stem)
    return None


def names_hemisphere(name: str) -> bool:
    """Return whether a name is that of a column of hemispheres, such as "N/S"."""
    words = words_of(name)
    return "".join(words) in _HEMISPHERE_NAMES or not _HEMISPHERE_NAMES.isdisjoint(words)


def names_position(name: str) -> bool:
    """Return whether a name speaks of a position, as "Location" does, without giving an axis."""
    return bool(_POSITION_NAME.search(_letters_of(name)))


def is_placeholder(name: str) -> bool:
    """Return whether a name is empty, or one that a program made up, such as "V1"."""
    return bool(_PLACEHOLDER_NAME.fullmatch(_letters_of(name)))


def puts_longitude_first(name: str) -> bool | None:
    """Return True for a column of pairs named like "lng_lat", and False for one like "lat_lng".

    Returns None if the name does not give the order.
    """
    match = _PAIR_ORDER.search(_letters_of(name))
    return bool(match["longitude_first"]) if match else None


def count_name_rank(name: str) -> int | None:
    """Return how surely a name says that its column counts PoIs, with 0 the surest.

    Returns None if it counts something else, as "bed_count" does, or nothing.
    """
    words = words_of(name)
    thing = "".join(word for word in words if word not in _COUNT_FILLERS)
    thing = _JOINED_FILLER.sub("", thing).removesuffix("s")
    if thing not in _COUNTED_THINGS:
        return None
    if thing == "" and _COUNT_WORDS.isdisjoint(words):  # "total" or "no" could be anything
        return None
    if thing == "poi" and len(words) == 1:  # "poi" alone is likelier a name or an id
        return None
    return _COUNTED_THINGS.index(thing)


def might_be_count(name: str) -> bool:
    """Return whether a name suggests a count of anything at all."""
    return not _COUNT_HINTS.isdisjoint(words_of(name))


def is_german_or_dutch(header: list[str]) -> bool:
    """Return whether a header has a word of these languages, in which O stands for east."""
    return any(word in _GERMAN_OR_DUTCH_WORDS for name in header for word in words_of(name))
