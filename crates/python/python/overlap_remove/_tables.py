"""Carries the difference between two compiled fonts into the objects of a `TTFont`.

A caller may hold a table or a glyph set, and edit it later, so no table is replaced. Glyphs that
change are, as in fontTools: several names may share one object.
"""

from copy import copy
from io import BytesIO
from typing import Any

from fontTools.ttLib import TTFont
from fontTools.ttLib.tables.otBase import BaseTable

# These describe the file that the other tables are read from, and are worked out again on saving.
_LAYOUT = {"checkSumAdjustment", "indexToLocFormat", "numberOfHMetrics", "numberOfVMetrics"}


def compile_font(font: TTFont) -> bytes:
    """The font as an uncompressed file, with its date untouched."""
    stream, settings = BytesIO(), (font.flavor, font.recalcTimestamp)
    font.flavor, font.recalcTimestamp = None, False
    try:
        font.save(stream, reorderTables=None)
    finally:
        font.flavor, font.recalcTimestamp = settings
    return stream.getvalue()


def carry_over(font: TTFont, before: bytes, after: bytes) -> list[str]:
    """Makes `font`, which compiled to `before`, what `after` is. Returns the changed tables."""
    old, new = TTFont(BytesIO(before)), TTFont(BytesIO(after))
    order = font.getGlyphOrder()
    old.setGlyphOrder(order)
    new.setGlyphOrder(order)
    kept = [tag for tag in old.reader.tables if tag in new.reader]
    changed = [tag for tag in kept if tag != "loca" and old.reader[tag] != new.reader[tag]]
    # All are read before any is edited, since one table tells how to read another.
    for tag, tables in [(tag, (font[tag], old[tag], new[tag])) for tag in changed]:
        _CARRIERS.get(tag, _carry_fields)(*tables, order)
    for tag in new.reader.tables.keys() - kept:
        font[tag] = new[tag]
    for tag in old.reader.tables.keys() - kept:
        del font[tag]
    return changed


def _carry_fields(table: Any, old: Any, new: Any, order: list[str]) -> None:
    for field, value in vars(new).items():
        if field in _LAYOUT or value == getattr(old, field, None):
            continue
        if isinstance(value, BaseTable) and hasattr(table, field):
            getattr(table, field).ensureDecompiled()
            vars(getattr(table, field)).update(vars(value))
        else:
            setattr(table, field, value)


def _carry_metrics(table: Any, old: Any, new: Any, order: list[str]) -> None:
    table.metrics.update((name, new[name]) for name in order if new[name] != old[name])


def _carry_glyphs(table: Any, old: Any, new: Any, order: list[str]) -> None:
    def record(glyf: Any, name: str) -> bytes:
        return getattr(glyf.glyphs[name], "data", b"").rstrip(b"\0")

    for name in [name for name in order if record(old, name) != record(new, name)]:
        table[name] = new[name]


def _carry_variations(table: Any, old: Any, new: Any, order: list[str]) -> None:
    for name in order:
        if new.variations[name] != old.variations[name]:
            table.variations[name] = new.variations[name]


def _carry_charstrings(table: Any, old: Any, new: Any, order: list[str]) -> None:
    top, old_top, new_top = (each.cff.topDictIndex[0] for each in (table, old, new))
    programs = old_top.CharStrings.charStringsIndex, new_top.CharStrings.charStringsIndex
    _carry_programs(top.CharStrings, order, *programs)
    _carry_subroutines(table.cff.GlobalSubrs, old.cff.GlobalSubrs, new.cff.GlobalSubrs)
    for dicts in zip(*(getattr(t, "FDArray", [t]) for t in (top, old_top, new_top)), strict=True):
        _carry_subroutines(*(getattr(each.Private, "Subrs", []) for each in dicts))
    if old_top.rawDict.get("FontBBox") != new_top.rawDict.get("FontBBox"):
        top.FontBBox = new_top.FontBBox
    if hasattr(new_top, "VarStore") and old_top.VarStore.data != new_top.VarStore.data:
        top.VarStore.data = new_top.VarStore.data
        vars(top.VarStore.otVarStore).update(vars(new_top.VarStore.otVarStore))


def _carry_subroutines(subroutines: Any, old: Any, new: Any) -> None:
    _carry_programs(subroutines, range(len(new)), old, new)


def _carry_programs(programs: Any, keys: Any, old: Any, new: Any) -> None:
    for index, key in enumerate(keys):
        if new[index].bytecode != old[index].bytecode:
            programs[key] = copy(programs[key])
            programs[key].setBytecode(new[index].bytecode)


_CARRIERS = {
    "glyf": _carry_glyphs,
    "gvar": _carry_variations,
    "hmtx": _carry_metrics,
    "vmtx": _carry_metrics,
    "CFF ": _carry_charstrings,
    "CFF2": _carry_charstrings,
}
