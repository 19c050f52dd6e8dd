"""XML from users, parsed without entities or outside references."""

import re
from collections.abc import Callable, Sequence
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from reliab_core.errors import InputError, LimitError
from reliab_core.tables import Source

Beside = Callable[[str], Source | None]
"""Gives the file of that name in a model's own folder, if there is one."""

MAX_TAGS = 500_000
MAX_NESTING = 100


def is_xml(source: Source) -> bool:
    """Whether the content, or else the name, says XML."""
    head = source.data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return source.suffix in (".xml", ".graphml") or bool(re.match(rb"<(\?xml|!--|!DOCTYPE|opsa-mef|graphml)", head))


def parse_xml(source: Source) -> Element:
    """The root element, with namespaces cut from all tags."""
    if source.data.count(b"<") > MAX_TAGS:
        raise LimitError(f"{source.name}: the file is over the limit of {MAX_TAGS:,} XML tags. Split the model.")
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", source.data, re.IGNORECASE)
    marked = source.encoding() == "utf-8" and not source.data.isascii()
    text = source.text(declared[1].decode() if declared and not marked else None)
    try:
        root: Element = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError(f"{source.name}: it defines XML entities, which are not read. Write them out.") from None
    except ParseError as error:
        raise InputError(f"{source.name}: the XML is damaged ({error}). Correct it, or export it again.") from None
    layer = [root]
    for _ in range(MAX_NESTING):
        for element in layer:
            element.tag = element.tag.rpartition("}")[2]
            for key, value in element.items():
                if value != value.strip() and element.tag != "attribute":
                    element.set(key, value.strip())
        layer = [child for element in layer for child in element]
    if layer:
        raise LimitError(f"{source.name}: its XML tags nest over {MAX_NESTING} deep. Name the inner parts.")
    return root


def with_includes(sources: Sequence[Source], beside: Beside) -> list[tuple[str, Element]]:
    """The root of each file and of those that it includes, which must be among them or else `beside` the model."""
    found = [(source.name, parse_xml(source)) for source in sources]
    for file, root in found:
        for parent, element in [(item, child) for item in root.iter() for child in item if child.tag == "include"]:
            parent.remove(element)
            name = (element.get("file") or element.get("href") or "").replace("\\", "/")
            if any(other == PurePosixPath(name).name for other, _ in found):
                continue
            if not name or not (source := beside(name)):
                raise InputError(
                    f"{file}: it includes “{name}”, which is neither among the files given nor in the model's folder. "
                    "Give that file too."
                )
            if all(other != source.name for other, _ in found):
                found.append((source.name, parse_xml(source)))
    return found
