"""XML from users, parsed without entities or outside references."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from reliab_core.errors import InputError, LimitError
from reliab_core.tables import Source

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
        layer = [child for element in layer for child in element]
    if layer:
        raise LimitError(f"{source.name}: its XML tags nest over {MAX_NESTING} deep. Name the inner parts.")
    return root
