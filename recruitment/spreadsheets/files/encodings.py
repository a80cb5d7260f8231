"""Finds the encoding of a text file, and decodes it."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from recruitment.spreadsheets.files.sheet import Sheet, SourceFile
from recruitment.spreadsheets.problems import Problem, ProblemReport
from recruitment.spreadsheets.vocabulary import role_of

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16 BE",
    "utf-32": "UTF-32",
    "gb18030": "GB18030",
    "big5": "Big5",
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp866": "DOS Cyrillic",
    "cp932": "Shift JIS",
    "mac-roman": "Mac OS Roman",
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODECS = {"big5": "cp950"}  # Windows' Big5 has more characters, some of them in names
_WIDER_ENCODINGS = {
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "cp950": "big5",
    "iso8859-1": "cp1252",
    "shift_jis": "cp932",
}
_DECLARATION = re.compile(rb"""<[^<>]{0,200}(?:charset|encoding)\s*=\s*["']?([\w-]{1,20})""", re.I)
_COMMON_CODES = {
    "gb18030": re.compile(rb"[\xa1\xa3\xb0-\xf7][\xa1-\xfe]"),
    "big5": re.compile(rb"[\xa1\xa4-\xc6].", re.DOTALL),
}
_CYRILLIC_WORD = re.compile("[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+|[А-ЯЁІЇЄҐ]+")
_SAMPLE_LENGTH = 1 << 16
_RUNS_JUDGED = 1000


def guess_encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE_LENGTH]
    if sample.count(0) > len(sample) // 10:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    if _is_mostly_utf8(content) and not _is_utf8_by_chance(content):
        return "utf-8"
    return _guess_code_page(content)


def declared_encoding(content: bytes) -> str | None:
    """Return the encoding that HTML or XML states, unless its bytes say otherwise."""
    stated = _DECLARATION.search(content[:_SAMPLE_LENGTH])
    if not stated or guess_encoding(content).startswith("utf"):
        return None
    with suppress(LookupError):
        name = codecs.lookup(stated[1].decode()).name
        name = _WIDER_ENCODINGS.get(name, name)
        return name if name in ENCODINGS and not name.startswith("utf") else None
    return None


def _guess_code_page(content: bytes) -> str:
    """Return the code page in which the text looks like words. Windows-1252 is the last resort."""
    simplified, traditional = _decoded(content, "gb18030"), _decoded(content, "big5")
    as_simplified, as_traditional = _common_share(simplified), _common_share(traditional, "big5")
    is_simplified = _reads_as_chinese(simplified)
    for encoding in ("cp1251", "cp866"):
        words = _cyrillic_words(_decoded(content, encoding))
        # Pairs of capitals are also the commonest Chinese characters.
        if words and not (is_simplified and as_simplified > 0.9 and "".join(words).isupper()):
            return encoding
    if as_traditional > max(as_simplified, 0.7) and _reads_as_chinese(traditional, "big5"):
        return "big5"
    return "gb18030" if is_simplified else "cp1252"


def _decoded(content: bytes, encoding: str) -> str:
    """Return the text, or an empty one if the bytes are not in this encoding."""
    with suppress(UnicodeDecodeError):
        return content.decode(_CODECS.get(encoding, encoding))
    return ""


def _runs(text: str) -> Iterator[tuple[str, str]]:
    """Yield the first runs of characters beyond ASCII, each with its two neighbours."""
    for run in islice(re.finditer(r"[^\x00-\x7f]+", text), _RUNS_JUDGED):
        yield run[0], text[run.start() - 1 : run.start()] + text[run.end() : run.end() + 1]


def _common_share(text: str, encoding: str = "gb18030") -> float:
    """Return the share of everyday Chinese characters and punctuation among those beyond ASCII."""
    signs = "".join(run for run, _neighbours in _runs(text))[:_SAMPLE_LENGTH]
    codes = [sign.encode(encoding, "ignore") for sign in signs]
    common = sum(bool(_COMMON_CODES[encoding].fullmatch(code)) for code in codes)
    return common / max(len(codes), 1)


def _cyrillic_words(text: str) -> list[str]:
    """List the text's Cyrillic words, if nearly all that is beyond ASCII is spelt like one."""
    runs = [
        (word, neighbours)
        for run, neighbours in _runs(text)
        for word in re.split("[«»№–—\xa0]", run)
        if len(word) > 1 or re.search("[A-Za-z]", neighbours)
    ]
    words = [
        word
        for word, neighbours in runs
        if _CYRILLIC_WORD.fullmatch(word) and not re.search("[A-Za-z]", neighbours)
    ]
    has_long_word = any(len(word) > 2 and re.search("(?i)[аеёиоуыэюяіїє]", word) for word in words)
    return words if has_long_word and len(words) >= 0.8 * len(runs) else []


def _is_mostly_utf8(content: bytes) -> bool:
    """Return whether this is UTF-8 but for a few damaged bytes, which are reported by row."""
    text = content.decode("utf-8", "ignore")
    damaged = len(content) - len(text.encode())
    return 2 * damaged <= len(text) - len(text.encode("ascii", "ignore"))


def _is_utf8_by_chance(content: bytes) -> bool:
    """Tell whether these are a few Chinese words whose GB18030 bytes happen to be valid UTF-8.

    As UTF-8, 专业 is a Hebrew letter beside a Cyrillic one, which no real word has.
    """
    words = [run for run, _neighbours in _runs(content[:_SAMPLE_LENGTH].decode("utf-8", "ignore"))]
    scripts = (
        {unicodedata.name(sign, "?").split()[0] for sign in word if sign.isalpha()}
        for word in words
    )
    return (
        all(len(sign.encode()) == 2 for word in words for sign in word)
        and any(len(names) > 1 for names in scripts)
        and _common_share(_decoded(content, "gb18030")) == 1
    )


def _reads_as_chinese(text: str, encoding: str = "gb18030") -> bool:
    """Return whether text decoded in a Chinese encoding looks Chinese.

    Western text often decodes too, but into rare characters amid Latin letters.
    """
    votes = []
    for run, neighbours in _runs(text):
        common = encoding == "big5" or len(run.encode("gb2312", "ignore")) >= len(run)
        inside_a_word = len(run) == 1 and any(map(str.islower, neighbours))
        four_bytes = len(run.encode(encoding, "ignore")) > 2 * len(run)
        votes += [four_bytes or (common and not inside_a_word)] * len(run)
    return 2 * sum(votes) > len(votes)


def decode(file: SourceFile, encoding: str, report: ProblemReport) -> str:
    """Decode the file. Report bad bytes but still return text, so that HR can pick an encoding."""
    codec = _CODECS.get(encoding, encoding)
    try:
        text = file.content.decode(codec)
    except UnicodeDecodeError as error:
        message = _(
            "This is not %(encoding)s text. Save the file as CSV UTF-8 or as an XLSX workbook."
        ) % {"encoding": ENCODINGS[encoding]}
        report.add(Problem(file.name, file.content.count(b"\n", 0, error.start) + 1, None, message))
        text = file.content.decode(codec, "replace")
    # Old programs end a file with Ctrl-Z or pad it with NULs.
    return text.lstrip("\ufeff").rstrip("\x1a\x00")


def warn_of_guessed_encoding(sheet: Sheet, header_index: int, report: ProblemReport) -> None:
    """Warn that a legacy encoding is a guess, unless known Chinese headers confirm it."""
    if sheet.encoding is None or sheet.encoding.startswith("utf"):
        return
    if any(role_of(cell) and not cell.isascii() for cell in sheet.rows[header_index]):
        return
    if example := next((cell for row in sheet.rows for cell in row if not cell.isascii()), None):
        message = _(
            "This is not UTF-8, and was read as %(encoding)s. If “%(example)s” looks wrong, "
            "save the file as CSV UTF-8."
        )
        report.warn(
            sheet.key, message % {"encoding": ENCODINGS[sheet.encoding], "example": example[:40]}
        )
