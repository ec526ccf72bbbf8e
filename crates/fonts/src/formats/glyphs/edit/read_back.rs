//! Reads the new text of a layer as a compiler would, before anything is written.

use std::ops::Range;

use crate::formats::glyphs::draw::compare::same_contours;
use crate::formats::glyphs::draw::drawing::Drawing;
use crate::formats::glyphs::source::fault::Fault;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::source::layer::Layer;
use crate::formats::glyphs::source::shape::Shape;
use crate::formats::glyphs::text::plist::{Tokens, Value};
use crate::formats::open_corners;
use crate::model::outline::{Contour, Edit, EditedContour};

/// Numbers are written with five decimals.
const WRITING_ERROR: f64 = 1e-5;

/// `text` is the layer with `edit` made to `range` of its shapes. As exported, it must have the
/// verified contours, the components that stay, and every other shape as it was.
pub fn confirm(
    font: &Font,
    old: &Layer,
    range: Range<usize>,
    edit: &Edit,
    text: &str,
) -> Result<(), Fault> {
    if holds(font, old, range, edit, text) == Some(true) {
        return Ok(());
    }
    let is_erased =
        |new: &EditedContour| !new.untouched && open_corners::erase(&contour(new)).is_some();
    Err(if font.masters[old.master].erases_open_corners && edit.contours.iter().any(is_erased) {
        Fault::Unsupported(
            "compilers would erase a part of its new outline as an open corner".into(),
        )
    } else {
        Fault::Unreadable("its new text does not read back as it was meant".into())
    })
}

fn holds(font: &Font, old: &Layer, range: Range<usize>, edit: &Edit, text: &str) -> Option<bool> {
    let tokens = Tokens::scan(text).ok()?;
    let new = Layer { value: tokens.root(text), ..old.clone() };
    let (old_shapes, new_shapes) = (old.shapes(), new.shapes());
    let end = (range.end + new_shapes.len()).checked_sub(old_shapes.len())?;
    let new_range = Some(range.start..end).filter(|_| range.start <= end)?;

    let found = Drawing::exported(font, &new, new_range.clone()).ok()?.into_contours();
    let meant: Vec<_> = edit.contours.iter().map(contour).collect();
    let staying = components(&old_shapes[range.clone()]).enumerate();
    let staying = staying.filter(|(place, _)| edit.decomposed.binary_search(place).is_err());
    Some(
        same_contours(&meant, &found, WRITING_ERROR)
            && staying.map(|found| found.1).eq(components(&new_shapes[new_range.clone()]))
            && bystanders(&old_shapes, range).eq(bystanders(&new_shapes, new_range))
            && old.origin() == new.origin(),
    )
}

fn contour(edited: &EditedContour) -> Contour {
    Contour { points: edited.points.iter().map(|edited| edited.point).collect() }
}

/// The entries of each component, but for its alignment, which an edit may turn off.
fn components<'a>(shapes: &[Shape<'a>]) -> impl Iterator<Item = Vec<[&'a str; 2]>> {
    let entries = |component: Value<'a>| {
        let kept = component.entries().filter(|(key, _)| key.unquoted() != Some("alignment"));
        kept.map(|(key, value)| [key.raw(), value.raw()]).collect()
    };
    shapes.iter().filter_map(|shape| shape.component()).map(entries)
}

/// The text of the shapes that the edit is not about.
fn bystanders<'a>(shapes: &[Shape<'a>], range: Range<usize>) -> impl Iterator<Item = &'a str> {
    let is_edited = move |index, shape: &Shape| {
        range.contains(&index) && matches!(shape, Shape::Path(_) | Shape::Component(_))
    };
    let others = shapes.iter().enumerate().filter(move |(index, shape)| !is_edited(*index, shape));
    others.map(|(_, shape)| shape.value().raw())
}

#[cfg(test)]
mod tests {
    use std::path::PathBuf;

    use super::*;
    use crate::formats::glyphs::edit::rewrite::rewrite;
    use crate::formats::glyphs::source;
    use crate::formats::glyphs::text::files::{File, Files};
    use crate::model::outline::{EditedPoint, Point, PointKind};
    use crate::storage::Text;

    const SOURCE: &str = "{.formatVersion = 4; fontMaster = ({id = m;}); glyphs = (
        {glyphname = a; layers = ({layerId = m; shapes = (
            {closed = 1; nodes = ((9,0,l),(9,9,l),(0,0,l));},
            {attr = {hidden = 1;}; closed = 1; nodes = ((7,0,l),(7,7,l),(0,0,l));},
            {ref = gone;},
            {pos = (5,5); ref = stays;});});},
        {glyphname = _corner.a; layers = ({layerId = m; shapes = (
            {closed = 0; nodes = ((0,20,l),(-20,0,l),(20,0,l));});});});}";

    #[test]
    fn a_spoiled_splice_is_caught() {
        let main = File::new(PathBuf::new(), Text::decode(SOURCE.into()).unwrap()).unwrap();
        let files = Files { path: PathBuf::new(), main, package: None };
        let font = source::index(&files).unwrap();
        let point = |(x, y)| EditedPoint {
            point: Point { x, y, kind: PointKind::Line, smooth: false },
            source: None,
        };
        let points = [(0.0, 0.0), (100.0, 0.0), (100.0, 200.0)].map(point).into();
        let contours = vec![EditedContour { points, source: Some(0), untouched: false }];
        let (layer, edit) = (&font.layers[0], Edit { contours, decomposed: vec![0] });
        let text = rewrite(&font, layer, 0..4, &edit, false).unwrap().data.applied_to(layer.value);
        assert!(confirm(&font, layer, 0..4, &edit, &text).is_ok());

        let corner = "hints = ({name = _corner.a; origin = (0,0); type = Corner;}); layerId";
        for (good, spoiled) in [
            ("(100,200,l)", "(100,200.001,l)"),
            ("(100,200,l)", "(100,200,o)"),
            ("(100,200,l),", ""),
            ("(100,0,l),\n(100,200,l)", "(100,200,l),(100,0,l)"),
            ("{closed = 1", "{closed = 0"),
            ("hidden = 1", "hidden = 0"),
            ("(7,7,l)", "(7,8,l)"),
            ("(5,5)", "(5,6)"),
            ("{pos", "{ref = gone;}, {pos"),
            ("{pos", "{closed = 1; nodes = ((9,0,l),(9,9,l),(0,0,l));}, {pos"),
            ("layerId", corner),
            ("layerId", "anchors = ({name = \"*origin\"; pos = (1,0);}); layerId"),
            ("shapes", "paths"),
            ("stays;", "stays"),
        ] {
            assert!(text.contains(good), "{good} is not in {text}");
            let fault = confirm(&font, layer, 0..4, &edit, &text.replacen(good, spoiled, 1));
            assert!(fault.is_err_and(|f| f.into_cause().contains("read back")), "{spoiled}");
        }
    }
}
