"""fontTools' `removeOverlaps`, on a `TTFont`."""

from collections.abc import Iterable
from io import BytesIO

from fontTools.ttLib import TTFont

from . import _native
from ._notes import announce, logger

__all__ = ["RemoveOverlapsError", "removeOverlaps"]

RemoveOverlapsError = _native.Error


def removeOverlaps(
    font: TTFont,
    glyphNames: Iterable[str] | None = None,
    removeHinting: bool = True,
    ignoreErrors: bool = False,
    *,
    removeUnusedSubroutines: bool = True,
) -> None:
    """Removes the overlaps of a static TrueType or CFF font, in place.

    Changed glyphs always lose their hints; with `removeHinting` the others do too. A glyph that
    cannot be verified raises `RemoveOverlapsError` and the font stays as it was, unless
    `ignoreErrors` is set: then only that glyph stays, and is logged.
    """
    if not any(tag in font for tag in ("glyf", "CFF ", "CFF2")):
        raise NotImplementedError("the font has no 'glyf', 'CFF ' or 'CFF2' table")
    patterns = None if glyphNames is None else [_native.escape(name) for name in glyphNames]
    if patterns == []:
        return
    label = ("name" in font and font["name"].getDebugName(4)) or "the font"
    order, before = font.getGlyphOrder(), _compile(font)
    notes, warnings, after = _native.process_binary(
        label, before, order, glyphs=patterns, drop_hinting=removeHinting
    )
    announce(label, notes, ignore_errors=ignoreErrors)
    for warning in warnings:
        logger.warning("%s: %s", label, warning)
    if after is None:
        return
    for tag in _take_changed_tables(font, before, after):
        if removeUnusedSubroutines and tag in ("CFF ", "CFF2"):
            font[tag].cff.remove_unused_subroutines()


def _compile(font: TTFont) -> bytes:
    """The font as an uncompressed file, with its date untouched."""
    stream, settings = BytesIO(), (font.flavor, font.recalcTimestamp)
    font.flavor, font.recalcTimestamp = None, False
    try:
        font.save(stream, reorderTables=None)
    finally:
        font.flavor, font.recalcTimestamp = settings
    return stream.getvalue()


def _take_changed_tables(font: TTFont, before: bytes, after: bytes) -> list[str]:
    old, new = TTFont(BytesIO(before)), TTFont(BytesIO(after))
    new.setGlyphOrder(font.getGlyphOrder())
    changed = [tag for tag in new.reader.tables if new.reader[tag] != old.reader[tag]]
    for tag, table in [(tag, new[tag]) for tag in changed]:
        font[tag] = table
    for tag in set(old.reader.tables) - set(new.reader.tables):
        del font[tag]
    return changed
