//! How large the COLRv1 paints in a font's lib draw each glyph. They are written as fontTools'
//! `colorLib.builder` takes them.

use std::collections::HashMap;

use kurbo::Affine;

use crate::formats::ufo::plist;
use crate::formats::xml::Element;
use crate::model::limits::COMPONENT_DEPTH;

/// The format of a paint that draws another colour glyph, by number and by name.
const COLOUR_GLYPH: [&str; 2] = ["11", "PaintColrGlyph"];

/// A glyph that a colour glyph draws.
struct Use {
    glyph: String,
    is_colour_glyph: bool,
    scale: f64,
}

/// The largest scale of each glyph that is drawn larger than it is.
pub fn magnifications(colour_glyphs: Element) -> HashMap<String, f64> {
    let mut uses = Vec::new();
    for entry in plist::entries(colour_glyphs) {
        collect(entry.value, 1.0, &mut |used| uses.push((entry.name.clone(), used)));
    }
    let (mut of_colour_glyphs, mut of_outlines) = (HashMap::new(), HashMap::new());
    // Each round follows one more colour glyph within another.
    for _ in 0..COMPONENT_DEPTH {
        let mut grew = false;
        for (user, used) in &uses {
            let scale = used.scale * of_colour_glyphs.get(&**user).unwrap_or(&1.0);
            let known = if used.is_colour_glyph { &mut of_colour_glyphs } else { &mut of_outlines };
            if scale > *known.get(&used.glyph).unwrap_or(&1.0) {
                known.insert(used.glyph.clone(), scale);
                grew = true;
            }
        }
        if !grew {
            break;
        }
    }
    of_outlines
}

fn collect(paint: Element, outer: f64, found: &mut dyn FnMut(Use)) {
    let scale = outer * own_scale(paint);
    if let Some(glyph) = plist::get(paint, "Glyph") {
        let format = plist::get(paint, "Format").map(Element::text);
        let is_colour_glyph = format.is_some_and(|format| COLOUR_GLYPH.contains(&format.trim()));
        found(Use { glyph: glyph.text().into(), is_colour_glyph, scale });
    }
    paint.children().for_each(|inner| collect(inner, scale, found));
}

fn own_scale(paint: Element) -> f64 {
    let value = |dict, key| plist::get(dict, key).and_then(plist::number);
    if let Some(matrix) = plist::get(paint, "Transform") {
        let item = |index| matrix.children().nth(index).and_then(plist::number);
        let entries = [("xx", 0, 1.0), ("yx", 1, 0.0), ("xy", 2, 0.0), ("yy", 3, 1.0)];
        return stretch(entries.map(|(key, index, default)| {
            if matrix.name() == "array" { item(index) } else { value(matrix, key) }
                .unwrap_or(default)
        }));
    }
    let scale = |key| value(paint, key).or_else(|| value(paint, "scale")).unwrap_or(1.0);
    let skew = |key| value(paint, key).map_or(0.0, |degrees| libm::tan(degrees.to_radians()));
    stretch([scale("scaleX"), skew("ySkewAngle"), -skew("xSkewAngle"), scale("scaleY")])
}

fn stretch([a, b, c, d]: [f64; 4]) -> f64 {
    Affine::new([a, b, c, d, 0.0, 0.0]).spectral_norm()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::xml::Document;

    #[test]
    fn scales_multiply_through_paints_and_colour_glyphs() {
        let draws = |format: u8, glyph: &str| {
            format!(
                "<dict><key>Format</key><integer>{format}</integer><key>Glyph</key><string>{glyph}</string></dict>"
            )
        };
        let under =
            |entries: &str, paint: String| format!("<dict>{entries}<key>Paint</key>{paint}</dict>");
        let turned = "<key>Transform</key><array><real>0</real><real>3</real><real>-1</real><real>0</real></array>";
        let text = format!(
            "<dict><key>inner</key>{}<key>outer</key>{}<key>small</key>{}</dict>",
            under(turned, draws(10, "a")),
            under("<key>scaleY</key><real>-2</real>", draws(11, "inner")),
            under("<key>scale</key><real>0.5</real>", draws(10, "b")),
        );
        let found = magnifications(Document::parse(&text).unwrap().root());
        assert_eq!(found, HashMap::from([("a".into(), 6.0)]));
    }
}
