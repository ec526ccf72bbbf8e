"""Outlines and fonts for the tests."""

import ufoLib2
from fontTools.pens.areaPen import AreaPen

# Two squares that overlap, and the ink of their union.
FIRST, SECOND = (0, 0, 100, 100), (50, 50, 150, 150)
UNION = 17_500


def draw_box(glyph, box):
    """Counter-clockwise."""
    x0, y0, x1, y1 = box
    pen = glyph.getPointPen()
    pen.beginPath()
    for point in [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]:
        pen.addPoint(point, "line")
    pen.endPath()


def glyph_of(*boxes):
    glyph = ufoLib2.objects.Glyph()
    for box in boxes:
        draw_box(glyph, box)
    return glyph


def add_glyph(font, name, boxes=(), components=()):
    glyph = font.newGlyph(name)
    glyph.width = 500
    for box in boxes:
        draw_box(glyph, box)
    for base, x, y in components:
        glyph.getPointPen().addComponent(base, (1, 0, 0, 1, x, y))
    return glyph


def demo_font(module=ufoLib2):
    font = module.Font()
    font.info.familyName, font.info.styleName, font.info.unitsPerEm = "Demo", "Regular", 1000
    add_glyph(font, ".notdef")
    add_glyph(font, "block", [FIRST])
    add_glyph(font, "pair", [FIRST, SECOND])
    add_glyph(font, "apart", components=[("pair", 0, 0), ("block", 300, 0)])
    add_glyph(font, "stacked", components=[("block", 0, 0), ("block", 300, 0), ("block", 50, 50)])
    return font


def area(glyph, glyphs=None):
    pen = AreaPen(glyphs)
    glyph.draw(pen)
    return pen.value
