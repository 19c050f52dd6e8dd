"""Users' text in Graphviz source."""

import textwrap


def dot_text(text: str, width: int = 22, lines: int = 3) -> str:
    r"""Wrap text and make it safe between double quotes, where Graphviz reads backslashes and entities.

    >>> print(dot_text(r'a "b" \N &lt;'))
    a \"b\" \\N &amp;lt;
    """
    printable = "".join(char if char.isprintable() else " " for char in text)
    parts = textwrap.wrap(printable, width, max_lines=lines, placeholder="…")
    return "\\n".join(part.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for part in parts)
