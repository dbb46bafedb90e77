"""Bytes as text. Unicode says what it is; a code page has to be inferred, and the user is told."""

from __future__ import annotations

import codecs
import re
import unicodedata

from paintmix.errors import PaintmixError, quote_value

from .disk import warn

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Statistical detectors cannot tell the Latin pages apart on a few paint names. Which languages' letters appear can.
_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúüñ", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé")
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": ("áčďéěíňóřšťúůýžäľĺôŕ", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğıİöşüâîû",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "mac_roman": _WESTERN,
}
# The letters of the other pages. A page is a candidate only if it reads as nothing else.
_ALPHABETS = {"cp1251": "Ѐ-ӿ", "cp1253": "Ά-ώ", "cp1255": "א-ת", "cp1256": "ء-ۿ", "cp874": "ก-๛"}
#: The letters of the East Asian pages.
_EAST_ASIAN = {"cp932": "ぁ-ー一-鿿", "gb2312": "一-鿿", "cp949": "가-힣", "cp950": "一-鿿"}
#: The signs beyond ASCII that are usual in a list of paints.
_SYMBOLS = frozenset("‘’“”„«»–—…•·°®™©×±€£½¼¾§´ºªµ\xa0")

_FIX = "Save it as CSV UTF-8, or name its encoding, as in --encoding cp1250."


def decode(data: bytes, encoding: str | None, file: object) -> str:
    """The text of a file. A byte-order mark wins over `encoding`."""
    if not isinstance(encoding, str | None) or "\0" in (encoding or ""):
        raise _unknown_encoding(encoding)
    codec = next((codec for mark, codec in _MARKS if data.startswith(mark)), None) or encoding or _wide(data)
    try:
        text = data.decode(codec or "utf-8")
    except LookupError:
        raise _unknown_encoding(encoding) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        page = None if codec or _is_binary(data.decode("latin-1")) else _code_page(data)
        if page is None:
            raise PaintmixError(f"line {line}: this is not {codec or 'UTF-8'} text. {_FIX}") from None
        text = data.decode(page)
        word = next(word for word in re.split(r"[,;\t\r\n]", text) if not word.isascii())
        warn(
            file,
            f"line {line} is not UTF-8, so it was read as {page}: {quote_value(word)}. If that looks wrong: {_FIX}",
        )
    if _is_binary(text):
        raise PaintmixError("this is not a text file. Give a CSV or .xlsx table.")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _unknown_encoding(encoding: object) -> PaintmixError:
    return PaintmixError(f"{quote_value(encoding)} is not an encoding. Try utf-8, utf-16 or cp1252.")


def _is_binary(text: str) -> bool:
    return "\0" in text


def _wide(data: bytes) -> str | None:
    """UTF-16 with no mark shows itself by the zero half of each ASCII character."""
    even = data[0:2000:2].count(0)
    odd = data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 6 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(data: bytes) -> str | None:
    """The Windows code page under which `data` reads as words, or None if there is no clear one."""
    sample = b"\n".join(re.findall(rb"[^,;\t\r\n]+", data[:200_000]))
    sample = b"\n".join(cell for cell in sample.split(b"\n") if not cell.isascii())[:20_000] or data[-20_000:]
    as_utf8 = sample.decode("utf-8", "replace")
    if re.search(r"[A-Za-z][\xc0-\u017f’]|[\xc0-\u017f][a-z]", as_utf8):
        return None  # UTF-8 and a code page in one file
    readings = {page: sample.decode(page, "ignore") for page in _LATIN if _decodes(data, page)}
    readings = {page: text for page, text in readings.items() if _holds_only_letters(text)}
    if b"\r" in data and b"\n" not in data:  # only old Mac programs end their lines so
        readings = dict(sorted(readings.items(), key=lambda reading: reading[0] != "mac_roman"))
    if list(readings) == ["mac_roman"] and _other_script(data, sample) == "cp932":
        return "cp932"  # kana's first bytes are Mac Roman's accented letters
    for page, text in readings.items():
        if page == "mac_roman" and not _lightly_accented(text):
            continue
        letters = {c if c == "İ" else c.lower() for c in text if not c.isascii() and c not in _SYMBOLS}
        if any(letters <= set(alphabet) for alphabet in _LATIN[page]):
            return page
    for page in ("cp1252", "mac_roman"):  # a list of paints often borrows from several Western languages
        if page in readings and _lightly_accented(readings[page]):
            return page
    return _other_script(data, sample)


def _other_script(data: bytes, sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    readings = {}
    for page, letters in (_ALPHABETS | _EAST_ASIAN).items():
        text = sample.decode(page, "ignore")
        odd = set(re.sub(f"[\0-\x7f\u3000-\u303f\uff01-\uff5e{letters}]", "", text)) - _SYMBOLS
        natural = all(word[1:] in (word[1:].lower(), word[1:].upper()) for word in re.findall(r"[^\W\d_a-zA-Z]+", text))
        if _decodes(data, page) and natural and not odd:
            readings[page] = text
    if re.search("[ぁ-ー]{2}", readings.get("cp932", "")):
        return "cp932"
    # Korean always reads as Chinese too, but Chinese of any length seldom reads as Korean.
    if len(set(re.findall("[가-힣]", sample.decode("euc-kr", "replace")))) >= 12 and _decodes(sample, "euc-kr"):
        return "cp949" if "cp949" in readings else None
    cased = [page for page in ("cp1251", "cp1253") if re.search(r"[А-ЯΑ-Ω][а-яά-ώ]{2}", readings.get(page, ""))]
    pages = cased or list(readings)
    if len(pages) < 2:
        return next(iter(pages), None)
    best = from_bytes(sample, cp_isolation=pages, threshold=0.15).best()
    return best.encoding if best and (cased or best.coherence > 0.3) else None


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeError:
        return False
    return True


def _holds_only_letters(text: str) -> bool:
    """No stray symbols, no cell of nothing but symbols, and no capitals in the middle of words."""
    if any(len(cell) > 1 and set(cell) <= _SYMBOLS - {"\xa0"} for cell in text.split("\n")):
        return False
    odd = [c for c in text if not c.isascii() and c not in _SYMBOLS]
    return all(unicodedata.category(c) in ("Ll", "Lu") for c in odd) and not re.search(
        r"[a-z][À-ÞŠŽŸŒŚŤŹŻŁĄ]|[a-z][ˆ˜™]\w|ƒ", text
    )


def _lightly_accented(text: str) -> bool:
    """Whole words of accents are another script, misread."""
    words = [word for word in re.findall(r"[^\W\d_]{2,}", text) if not word.isascii()]
    return sum(not c.isascii() for word in words for c in word) <= 0.75 * sum(map(len, words))
