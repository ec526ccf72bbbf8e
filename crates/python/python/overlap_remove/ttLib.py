"""fontTools' `removeOverlaps`, on a `TTFont`."""

import re
from collections.abc import Iterable

from fontTools.ttLib import TTFont

from . import _native
from ._notes import announce, logger
from ._tables import carry_over, compile_font

__all__ = ["RemoveOverlapsError", "removeOverlaps"]

RemoveOverlapsError = _native.Error

_HINTS_DROPPED = re.compile("dropped (its|the) (hints|instructions)")


def removeOverlaps(
    font: TTFont,
    glyphNames: Iterable[str] | None = None,
    removeHinting: bool = True,
    ignoreErrors: bool = False,
    *,
    removeUnusedSubroutines: bool = True,
) -> None:
    """Removes the overlaps of a TrueType or CFF font, in place. A variable font stays variable.

    Changed glyphs always lose their hints. With `removeHinting` so do, as in fontTools, the other
    TrueType glyphs of `glyphNames`, or all glyphs of a CFF font in which any changed.

    A glyph that cannot be verified raises `RemoveOverlapsError` and the font stays as it was,
    unless `ignoreErrors` is set: then only that glyph stays, and is logged.
    """
    if not any(tag in font for tag in ("glyf", "CFF ", "CFF2")):
        raise NotImplementedError("the font has no 'glyf', 'CFF ' or 'CFF2' table")
    order = font.getGlyphOrder()
    names = order if glyphNames is None else list(glyphNames)
    if not names:
        return
    patterns = None if glyphNames is None else [_native.escape(name) for name in names]
    label = ("name" in font and font["name"].getDebugName(4)) or "the font"
    before = compile_font(font)
    notes, warnings, after = _native.process_binary(label, before, order, glyphs=patterns)
    selected = set(names)
    for name, _, said in notes:
        if removeHinting and name in selected:
            # The loss of hints is no news to a caller who asked for it.
            said[:] = [warning for warning in said if not _HINTS_DROPPED.match(warning)]
    announce(label, notes, ignore_errors=ignoreErrors)
    for warning in warnings:
        logger.warning("%s: %s", label, warning)
    changed = [] if after is None else carry_over(font, before, after)
    if removeHinting and "glyf" in font:
        for name in selected - {name for name, reason, _ in notes if reason is not None}:
            font["glyf"][name].removeHinting()
    for tag in {"CFF ", "CFF2"}.intersection(changed):
        if removeHinting:
            font[tag].cff.remove_hints()
        if removeUnusedSubroutines:
            font[tag].cff.remove_unused_subroutines()
