//! What a glyph's lib says about how it is drawn.

use kurbo::{Affine, Vec2};

use crate::formats::ufo::plist;
use crate::formats::xml::Element;

// What glyphsLib writes.
pub const GLYPHS_HINTS: &str = "com.schriftgestaltung.hints";
const SMART_AXES: &str = "com.schriftgestaltung.smartComponentAxes";
const CORNERS_ERASED: &str = "com.schriftgestaltung.Glyphs.openCornersErased";
/// The "hints" that add to the drawing, by name and by the number that Glyphs gives them.
const DRAWING_HINTS: [&str; 8] = ["corner", "cap", "brush", "segment", "16", "17", "18", "19"];

// What Fontra and RoboCJK write: <https://github.com/googlefonts/variable-components-in-ufo>.
const VARIABLE_COMPONENTS: &str = "com.black-foundry.variable-components";
const DEEP_COMPONENTS: &str = "robocjk.deepComponents";
const OWN_SOURCES: [&str; 2] = ["com.black-foundry.glyph-designspace", "robocjk.variationGlyphs"];

const EMPTY_NOT_SPARSE: &str = "com.github.googlei18n.ufo2ft.instantiator.emptyNotSparse";

#[derive(Default)]
pub struct Traits {
    /// Why the file's outline is not all that the glyph draws.
    pub beyond_outline: Option<&'static str>,
    /// The bases of its variable components, and where they go.
    pub variable_components: Vec<(String, Affine)>,
    /// It interpolates with its namesakes in other layers.
    pub has_own_sources: bool,
    pub is_smart: bool,
    pub corners_erased: bool,
    /// Without an outline it is still a master of the glyph.
    pub is_meant_empty: bool,
}

impl Traits {
    /// A quick test that spares most files a parse.
    pub fn may_be_in(text: &str) -> bool {
        let glyphs_keys = [GLYPHS_HINTS, SMART_AXES, CORNERS_ERASED];
        (text.contains("com.schriftgestaltung.")
            && glyphs_keys.iter().any(|key| text.contains(key)))
            || ["com.black-foundry.", "robocjk.", "emptyNotSparse"].iter().any(|s| text.contains(s))
    }

    pub fn of(lib: Element) -> Self {
        let holds = |key| plist::get(lib, key).is_some_and(plist::holds_something);
        let is_set = |key| plist::get(lib, key).is_some_and(plist::is_true);
        let beyond_outline = if plist::get(lib, GLYPHS_HINTS).is_some_and(has_corners) {
            Some("its lib attaches corner or cap components")
        } else if holds(VARIABLE_COMPONENTS) || holds(DEEP_COMPONENTS) {
            Some("its lib holds variable components")
        } else {
            None
        };
        let components =
            plist::get(lib, VARIABLE_COMPONENTS).into_iter().flat_map(Element::children);
        Self {
            beyond_outline,
            variable_components: components.filter_map(variable_component).collect(),
            has_own_sources: OWN_SOURCES.into_iter().any(holds),
            is_smart: holds(SMART_AXES),
            corners_erased: is_set(CORNERS_ERASED),
            is_meant_empty: is_set(EMPTY_NOT_SPARSE),
        }
    }
}

pub fn has_corners(hints: Element) -> bool {
    let mut kinds = hints.children().filter_map(|hint| plist::get(hint, "type"));
    kinds.any(|kind| DRAWING_HINTS.contains(&kind.text().trim().to_ascii_lowercase().as_str()))
}

fn variable_component(entry: Element) -> Option<(String, Affine)> {
    let transformation = plist::get(entry, "transformation");
    let value = |key, default| {
        transformation.and_then(|t| plist::get(t, key)).map_or(Some(default), plist::number)
    };
    let angle = |key| value(key, 0.0).map(f64::to_radians);
    let centre = Vec2::new(value("tCenterX", 0.0)?, value("tCenterY", 0.0)?);
    let offset = Vec2::new(value("translateX", 0.0)?, value("translateY", 0.0)?);
    let (sin, cos) = libm::sincos(angle("rotation")?);
    let transform = Affine::translate(centre + offset)
        * Affine::new([cos, sin, -sin, cos, 0.0, 0.0])
        * Affine::scale_non_uniform(value("scaleX", 1.0)?, value("scaleY", 1.0)?)
        * Affine::skew(libm::tan(-angle("skewX")?), libm::tan(angle("skewY")?))
        * Affine::translate(-centre);
    Some((plist::get(entry, "base")?.text().into(), transform))
}
