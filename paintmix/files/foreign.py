"""Formats that paintmix does not read as a table or a palette, named as what they are."""

from __future__ import annotations

import os
import re

from paintmix.core.errors import PaintmixError

#: By how a file starts.
_SIGNATURES = {
    rb"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook",
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp": "a picture",
    rb"RIFF....PAL |JASC-PAL": "a .pal palette",
    rb"8BCB": "an Adobe colour book",
    rb"8BPS": "a Photoshop document",
    rb"bplist|\x04\x0bstreamtyped": "an Apple colour list or property list",
    rb"SQLite format": "an SQLite database",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "a compressed archive",
    rb"\{\\rtf": "a rich text document",
    rb"(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(\w+:)?CxF": "a CxF colour exchange file",
    rb"(?i:(\xef\xbb\xbf)?\s*<(!doctype html|html|table))": "a web page",
    rb"(\xef\xbb\xbf)?\s*<\?xml": "an XML file",
    rb"PK\x03\x04.{26}mimetypeapplication/vnd.oasis.opendocument": "an OpenDocument file",
}
#: By its name, for formats that start with nothing of their own.
_SUFFIXES = {
    ".act": "a Photoshop colour table",
    ".afpalette": "an Affinity palette",
    ".cls": "a Clip Studio colour set",
    ".cpl": "a Corel palette",
    ".docx": "a Word document",
    ".numbers": "an Apple Numbers document",
    ".ods": "an OpenDocument spreadsheet",
    ".pages": "an Apple Pages document",
    ".xlsb": "a binary Excel workbook",
    ".zip": "a zip archive",
}


def refuse_foreign(data: bytes, file: object) -> None:
    """Stop, with the format's name, if this is one of them."""
    by_start = (name for pattern, name in _SIGNATURES.items() if re.match(pattern, data[:500], re.DOTALL))
    name = next(by_start, None) or _SUFFIXES.get(os.path.splitext(str(file))[1].lower())
    if name:
        raise PaintmixError(f"this is {name}, which paintmix does not read as a table. Save it as CSV or .xlsx.")
