"""XML as a stream of events, within limits. ElementTree would hold all of a file's elements."""

from collections.abc import Iterator
from typing import Any
from xml.sax import ContentHandler, SAXException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_DEPTH, MAX_VALUE, too_deep, too_long

MAX_NAMES = 5000  # of elements and attributes; the parser remembers each
MAX_TAG = MAX_VALUE // 8  # characters; a tag's attributes are all in memory at once

# ("start", tag, attributes), ("text", the open tag, some of its text) or ("end", tag, None).
Event = tuple[str, str, Any]


class _Recorder(ContentHandler):
    def __init__(self) -> None:
        super().__init__()
        self.events: list[Event] = []
        self.open: list[str] = []
        self.names: set[str] = set()

    def startElement(self, name: str, attrs: Any) -> None:
        attributes = dict(attrs.items())
        self.names.update(attributes, [name])
        self.open.append(name.rpartition(":")[2])
        if len(self.open) > MAX_DEPTH:
            raise too_deep()
        if len(self.names) > MAX_NAMES:
            raise InputError(f"the XML has more than {MAX_NAMES:,} different names")
        self.events.append(("start", self.open[-1], attributes))

    def characters(self, content: str) -> None:
        self.events.append(("text", self.open[-1], content))

    def endElement(self, name: str) -> None:
        self.events.append(("end", self.open.pop(), None))


def xml_events(text: TextFile) -> Iterator[Event]:
    parser, recorder, silent, started = create_parser(), _Recorder(), 0, False
    parser.setContentHandler(recorder)
    try:
        for chunk in text.chunks():
            parser.feed(chunk if started else chunk.lstrip())
            started, silent = True, 0 if recorder.events else silent + len(chunk)
            if silent > 2 * MAX_TAG:
                raise too_long("a tag or a comment in the XML", MAX_TAG)
            yield from recorder.events
            recorder.events.clear()
        parser.close()
    except DefusedXmlException:
        raise InputError("the XML defines entities, which are not allowed") from None
    except SAXException as error:
        line = getattr(error, "getLineNumber", lambda: "?")()
        raise InputError(f"not valid XML at line {line}: {error.getMessage()}") from None
    yield from recorder.events
