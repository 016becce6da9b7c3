"""XML as a stream of events, within limits. ElementTree would hold all of a file's elements."""

from collections.abc import Iterator
from typing import Any
from xml.sax import ContentHandler, SAXException, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_DEPTH, MAX_VALUE_LENGTH, too_deep, too_long
from poicore.geo.readers.common.features import MAX_TEXT_LENGTH

MAX_NAMES = 5000  # of elements and attributes; the parser remembers each
MAX_TAG_LENGTH = MAX_VALUE_LENGTH // 8  # characters; a tag's attributes are all in memory at once

# The event, the tag without its namespace prefix, and a payload: ("start", tag, attributes),
# ("text", the open tag, some of its text) or ("end", tag, None).
XmlEvent = tuple[str, str, Any]


class _EventRecorder(ContentHandler):
    """Collects what the SAX parser reports in `events`, and checks the limits."""

    def __init__(self) -> None:
        super().__init__()
        self.events: list[XmlEvent] = []
        self._open_tags: list[str] = []
        self._names_seen: set[str] = set()

    def startElement(self, name: str, attrs: Any) -> None:
        attributes = dict(attrs.items())
        self._names_seen.update(attributes, [name])
        _, _, tag = name.rpartition(":")
        self._open_tags.append(tag)
        if len(self._open_tags) > MAX_DEPTH:
            raise too_deep()
        if len(self._names_seen) > MAX_NAMES:
            raise InputError(f"the XML has more than {MAX_NAMES:,} different names")
        self.events.append(("start", tag, attributes))

    def characters(self, content: str) -> None:
        self.events.append(("text", self._open_tags[-1], content))

    def endElement(self, name: str) -> None:
        self.events.append(("end", self._open_tags.pop(), None))


def xml_events(text: TextFile) -> Iterator[XmlEvent]:
    """Yield the events of an XML file. Raises InputError if it is not valid or passes a limit."""
    recorder = _EventRecorder()
    parser = create_parser()
    parser.setContentHandler(recorder)
    characters_since_event = 0
    try:
        for index, chunk in enumerate(text.chunks()):
            # The parser allows no white space before the XML declaration.
            parser.feed(chunk.lstrip() if index == 0 else chunk)
            if recorder.events:
                characters_since_event = 0
            else:
                characters_since_event += len(chunk)
            if characters_since_event > 2 * MAX_TAG_LENGTH:
                raise too_long("a tag or a comment in the XML", MAX_TAG_LENGTH)
            yield from recorder.events
            recorder.events.clear()
        parser.close()
    except DefusedXmlException:
        raise InputError("the XML defines entities, which are not allowed") from None
    except SAXException as error:
        line = error.getLineNumber() if isinstance(error, SAXParseException) else "?"
        raise InputError(f"not valid XML at line {line}: {error.getMessage()}") from None
    yield from recorder.events


def read_element_text(events: Iterator[XmlEvent]) -> str:
    """Return the text of the element that has just begun, stripped and cut to MAX_TEXT_LENGTH.

    The event after the text, which is usually the element's end, is used up too.
    """
    text = ""
    for event, _, payload in events:
        if event != "text":
            break
        text = (text + payload).lstrip()[:MAX_TEXT_LENGTH]
    return text.strip()
