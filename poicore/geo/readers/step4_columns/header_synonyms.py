"""What a column's name says that it holds."""

import re
import unicodedata
from dataclasses import dataclass

# Longest first, so that "longitude" is not read as "lon" and a remainder.
_AXES = {
    "north": (
        "breedtegraad", "breitengrad", "latitudine", "szerokosc", "latitude", "latitud", "breedte",
        "breddegrad", "breite", "широта", "enlem", "纬度", "緯度", "北緯", "위도", "북위", "lat",
    ),
    "east": (
        "lengtegraad", "longitudine", "laengengrad", "langengrad", "longitude", "longitud",
        "lengdegrad", "dlugosc", "долгота", "boylam", "lengte", "laenge", "lange", "经度", "経度",
        "經度", "東経", "경도", "동경", "long", "lon", "lng",
    ),
}  # fmt: skip
_LETTERS = {"north": ("y", "northing", "north"), "east": ("x", "easting", "east")}
_COORDINATE = "[ck]oo?rd[a-z]*|pos[a-z]*|point|geo|gps|loc[a-z]*|wgs|val[a-z]*|cent[a-z]*"
_PLACE = re.compile(r"coord|koord|posi|loca|geo|gps|point|punto|wkt|latl|lonlat|lnglat|ubica|xy")
# East Asian names have no spaces, so the words that matter are cut out of them.
_UNSPACED = re.compile("([纬緯经経經]度|[위경]도|[座坐][標标]|좌표)")
_NAMELESS = re.compile("|col|column|v|var|field|f|c|unnamed|[a-z]|spalte|colonne")
_FILLERS = {"num", "number", "n", "no", "nb", "nr", "total", "of", "count", "counts", "cnt", "sum"}
_COUNTED = ("checkin", "", "weight", "visit", "poi")  # in order of preference; "" is "count" alone
_GERMANIC = {
    "breite", "breitengrad", "lange", "laenge", "langengrad", "breedte", "breedtegraad", "lengte",
    "lengtegraad", "naam", "ort", "strasse", "bezeichnung", "plz", "standort", "plaats",
}  # fmt: skip

WHOLE, WORD, LETTER, PART = 4, 3, 2, 1  # how plainly a name gives its axis


@dataclass(frozen=True)
class Axis:
    rank: int
    stem: str  # the rest of the name, which a latitude shares with its longitude


def words_of(name: str) -> list[str]:
    decomposed = unicodedata.normalize("NFKD", name[:100].replace("ł", "l").replace("ß", "ss"))
    plain = unicodedata.normalize(
        "NFC", "".join(c for c in decomposed if not unicodedata.combining(c))
    )
    spaced = re.sub("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", plain)
    spaced = _UNSPACED.sub(r" \1 ", spaced)
    return re.findall(r"[^\W\d_]+", spaced.lower())


def axis_of(name: str, direction: str) -> Axis | None:
    """How this name says "north" or "east", if it does."""
    words = words_of(name)
    whole = "".join(words)
    if whole in _AXES[direction]:
        return Axis(WHOLE, "")
    for rank, names in ((WORD, _AXES[direction]), (LETTER, _LETTERS[direction])):
        if any(word in names for word in words):
            known = (*_AXES[direction], *_LETTERS[direction])
            return Axis(rank, "".join(word for word in words if word not in known))
    letter = _LETTERS[direction][0]
    if match := re.fullmatch(f"{letter}({_COORDINATE})|({_COORDINATE}){letter}", whole):
        return Axis(LETTER, match[1] or match[2])
    for axis in _AXES[direction]:
        if whole.endswith(axis) or whole.startswith(axis):
            stem = whole.removesuffix(axis) if whole.endswith(axis) else whole.removeprefix(axis)
            return Axis(PART, "" if stem == letter else stem)
    return None


def names_a_place(name: str) -> bool:
    return bool(_PLACE.search("".join(words_of(name))))


def says_nothing(name: str) -> bool:
    return bool(_NAMELESS.fullmatch("".join(words_of(name))))


def longitude_first(name: str) -> bool | None:
    """For a column of pairs, such as "lng_lat"; None if the name does not say."""
    match = re.search("(l(?:on|ng).*lat|xy$)|(lat.*l(?:on|ng)|yx$)", "".join(words_of(name)))
    return bool(match[1]) if match else None


def count_rank(name: str) -> int | None:
    """The lower, the surer that the column counts PoIs; None if it does not, as with bed_count."""
    words = words_of(name)
    rest = "".join(word for word in words if word not in _FILLERS)
    rest = re.sub("^(num|total|n(?=check))|(count|cnt|total)$", "", rest).removesuffix("s")
    if rest not in _COUNTED or not (rest or {"count", "counts", "cnt"} & set(words)):
        return None
    return None if rest == "poi" and len(words) == 1 else _COUNTED.index(rest)


def might_count(name: str) -> bool:
    return bool(
        {"count", "counts", "cnt", "num", "total", "frequency", "freq"} & set(words_of(name))
    )


def is_germanic(header: list[str]) -> bool:
    return any(word in _GERMANIC for name in header for word in words_of(name))
