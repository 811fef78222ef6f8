"""Citations in the text, and the references that a text calls for."""

import html
import re

from .works import WORKS, Work

_INITIALS = re.compile(r",(?: [A-Z]\.)+")
_NOT_PROSE = re.compile(r"<pre\b.*?</pre>|<[^>]*>", re.DOTALL)  # the specification is printed in <pre>
_PLAIN = str.maketrans("’–‑\xa0", "'-- ")


def _surnames(work: Work) -> str:
    return _INITIALS.sub("", work.authors)


def cite(key: str, where: str = "") -> str:
    work = WORKS[key]
    return f"{_surnames(work)} ({work.year}, {where})" if where else f"{_surnames(work)} ({work.year})"


def reference(key: str) -> str:
    work = WORKS[key]
    through = f"As cited by {cite(work.cited_by)}." if work.cited_by else ""
    return " ".join(filter(None, [f"{work.authors} ({work.year}).", work.details, through]))


def _is_named(work: Work, text: str) -> bool:
    # A pattern that starts with a word's boundary is slow to search for, so the places to try it are found without.
    names = rf"(?:{re.escape(_surnames(work))},? \(?{work.year}|{work.named})\b"
    return any(not re.fullmatch(r"\w", text[found.start() - 1 : found.start()]) for found in re.finditer(names, text))


def cited_in(text: str) -> list[str]:
    """The reference of each work that a text or its HTML names, by citation or by eponym, sorted by author."""
    # The bar keeps the last word of one table cell from the first of the next.
    plain = " ".join(html.unescape(_NOT_PROSE.sub("|", text)).translate(_PLAIN).split())
    keys = {key for key, work in WORKS.items() if _is_named(work, plain)}
    keys |= {through for key in keys if (through := WORKS[key].cited_by)}
    return [reference(key) for key in sorted(keys, key=lambda key: (_surnames(WORKS[key]).lower(), WORKS[key].year))]
