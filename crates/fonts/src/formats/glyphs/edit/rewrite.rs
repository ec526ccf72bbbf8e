//! Turns the edit of a layer into splices: its paths, its hints and its anchors.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::anchors::Rescue;
use super::read_back;
use crate::formats::glyphs::draw::drawing::{Drawing, DrawnPath};
use crate::formats::glyphs::source::fault::Fault;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::source::hints::{self, Address, Kind};
use crate::formats::glyphs::source::layer::Layer;
use crate::formats::glyphs::source::nodes::{self, Node};
use crate::formats::glyphs::source::shape::{Shape, attribute};
use crate::formats::glyphs::source::version::Version;
use crate::formats::glyphs::text::plist::Value;
use crate::formats::glyphs::text::splice::{self, Splices};
use crate::model::glyph_set::Encoded;
use crate::model::outline::{Edit, EditedContour, PointKind};

/// One item of the new list of shapes.
struct NewShape<'a, 'e> {
    text: String,
    contour: Option<&'e EditedContour>,
    /// Each node that survives: its old shape, the old node, and its index in this shape.
    survivors: Vec<(usize, Node<'a>, usize)>,
}

/// `range` holds the shapes that `edit` is about.
pub fn rewrite(
    font: &Font,
    layer: &Layer,
    range: Range<usize>,
    edit: &Edit,
    drop_hinting: bool,
) -> Result<Encoded<Splices>, Fault> {
    let drawing = Drawing::exported(font, layer, range.clone())?;
    let all = layer.shapes();
    let rewriter = Rewriter { layer, shapes: &all[range.clone()], first: range.start, drawing };
    let slots = rewriter.slots(edit);
    let mut encoded = Encoded { data: Splices::default(), dropped: Vec::new() };
    if range.len() == all.len() {
        rewriter.write_hints(&slots, drop_hinting, &mut encoded);
    } else if layer.value.items_of("hints").any(hints::names_nodes) {
        return Err(Fault::Unsupported("it has both several paints and hints".into()));
    } else if slots.iter().all(Vec::is_empty) {
        return Err(Fault::Unsupported("one of its paints would have no path left".into()));
    }
    rewriter.write_shapes(&slots, &mut encoded.data);
    encoded.dropped.extend(rewriter.lost_user_data(&slots, edit));
    Rescue::plan(font, layer, &edit.decomposed).write(layer, &mut encoded.data);
    read_back::confirm(font, layer, range, edit, &encoded.data.applied_to(layer.value))?;
    Ok(encoded)
}

struct Rewriter<'r, 'a> {
    layer: &'r Layer<'a>,
    shapes: &'r [Shape<'a>],
    /// The index of `shapes[0]` in the layer.
    first: usize,
    drawing: Drawing<'a>,
}

type Slots<'a, 'e> = [Vec<NewShape<'a, 'e>>];

impl<'a> Rewriter<'_, 'a> {
    /// What takes the place of each old shape.
    fn slots<'e>(&self, edit: &'e Edit) -> Vec<Vec<NewShape<'a, 'e>>> {
        let drawn: HashSet<_> = self.drawing.paths.iter().filter_map(|path| path.shape).collect();
        let mut components = 0..;
        let mut slots: Vec<Vec<_>> = Vec::new();
        for (index, &shape) in (self.first..).zip(self.shapes) {
            let text = match shape {
                Shape::Path(path) => (!drawn.contains(&index)).then(|| path.raw().into()),
                Shape::Component(component) => (components.next())
                    .filter(|place| edit.decomposed.binary_search(place).is_err())
                    .map(|_| kept_component(component, !edit.decomposed.is_empty())),
                Shape::Group(other) | Shape::Image(other) | Shape::Hidden(other) => {
                    Some(other.raw().into())
                }
            };
            let survivors = |shape: Shape<'a>| all_nodes(index, shape.value());
            let kept =
                text.map(|text| NewShape { text, contour: None, survivors: survivors(shape) });
            slots.push(kept.into_iter().collect());
        }
        // A contour stays where the one that it continues was. A new one follows the one before it.
        let mut place = slots.iter().position(Vec::is_empty).unwrap_or_default();
        for contour in &edit.contours {
            let source = contour.source.map(|index| &self.drawing.paths[index]);
            place = source.and_then(|path| path.shape).map_or(place, |shape| shape - self.first);
            slots[place].push(self.path(contour, source, self.shapes[place]));
        }
        slots
    }

    fn path<'e>(
        &self,
        contour: &'e EditedContour,
        source: Option<&DrawnPath<'a>>,
        replaced: Shape,
    ) -> NewShape<'a, 'e> {
        let old = source
            .and_then(|path| Some((path.shape?, self.shapes[path.shape? - self.first].value())));
        if let Some((shape, path)) = old
            && contour.untouched
            && source.is_some_and(|path| !path.has_corners)
        {
            let survivors = all_nodes(shape, path);
            return NewShape { text: path.raw().into(), contour: None, survivors };
        }
        let mut points = contour.points.clone();
        let closed = points.first().is_some_and(|first| first.point.kind != PointKind::Move);
        points.rotate_left(usize::from(closed));
        let (mut texts, mut survivors) = (Vec::new(), Vec::new());
        for (index, point) in points.iter().enumerate() {
            let survivor = point.source.and_then(|(path, point)| {
                let path = &self.drawing.paths[path as usize];
                Some((path.shape?, path.node_at(point as usize)?, index))
            });
            texts.push(nodes::write(point.point, survivor.map(|s| s.1), self.layer.version));
            survivors.extend(survivor);
        }
        let line_end = splice::line_end(self.layer.value);
        let nodes = splice::list(&texts, line_end);
        let text = match old {
            Some((_, path)) => {
                let mut splices = Splices::default();
                splices.set(path, "nodes", nodes);
                splices.applied_to(path)
            }
            None => {
                // It has the paint, or else the group, of the shape in whose place it stands.
                let attributes = match self.layer.painted {
                    true => replaced.value().get("attr").map(|paint| paint.raw().into()),
                    false => attribute(replaced.value(), "group")
                        .map(|group| splice::dictionary(&[("group", group.raw())], line_end)),
                };
                let mut entries = Vec::from_iter(attributes.as_deref().map(|text| ("attr", text)));
                entries.extend([("closed", if closed { "1" } else { "0" }), ("nodes", &nodes)]);
                splice::dictionary(&entries, line_end)
            }
        };
        NewShape { text, contour: Some(contour), survivors }
    }

    /// The new shapes in the order in which they will be counted.
    fn in_order<'s, 'e>(&self, slots: &'s Slots<'a, 'e>) -> Vec<&'s NewShape<'a, 'e>> {
        let mut shapes: Vec<_> = self.with_kinds(slots).collect();
        shapes.sort_by_key(|(is_path, _)| self.layer.version == Version::Two && !is_path);
        shapes.into_iter().map(|(_, shape)| shape).collect()
    }

    /// Each new shape, and whether it is a path.
    fn with_kinds<'s, 'e>(
        &self,
        slots: &'s Slots<'a, 'e>,
    ) -> impl Iterator<Item = (bool, &'s NewShape<'a, 'e>)> {
        self.shapes.iter().zip(slots).flat_map(|(old, slot)| {
            slot.iter().map(|new| (old.component().is_none() || new.contour.is_some(), new))
        })
    }

    fn write_shapes(&self, slots: &Slots, splices: &mut Splices) {
        let texts = |slots: &Slots, keep: fn(&&NewShape) -> bool| -> Vec<Vec<String>> {
            slots
                .iter()
                .map(|slot| slot.iter().filter(keep).map(|s| s.text.clone()).collect())
                .collect()
        };
        let layer = self.layer.value;
        if self.layer.version >= Version::Three {
            return splices.fill(layer, "shapes", self.first, &texts(slots, |_| true));
        }
        let (paths, components) = slots.split_at(layer.items_of("paths").count());
        splices.fill(layer, "components", 0, &texts(components, |new| new.contour.is_none()));
        let mut paths = texts(paths, |_| true);
        paths.extend(texts(components, |new| new.contour.is_some()));
        splices.fill(layer, "paths", 0, &paths);
    }

    fn write_hints(
        &self,
        slots: &Slots<'a, '_>,
        drop_hinting: bool,
        encoded: &mut Encoded<Splices>,
    ) {
        let mut survivors: HashMap<Address, Address> = HashMap::new();
        for (place, shape) in self.in_order(slots).into_iter().enumerate() {
            let moves = shape.survivors.iter();
            survivors.extend(moves.map(|&(old, node, index)| ([old, node.index], [place, index])));
        }
        let mut texts = Vec::new();
        for (index, hint) in self.layer.value.items_of("hints").enumerate() {
            let is_corner = hints::kind(hint) == Kind::Corner;
            let is_baked = self.drawing.corners.contains(&index);
            let is_wanted = if is_corner { self.is_outside_ink(hint) } else { !drop_hinting };
            let text = hints::follow(hint, &survivors).filter(|_| is_wanted);
            let warning = match (&text, is_corner) {
                (None, true) if is_baked => Some("its corner components became part of its paths"),
                (None, true) => Some("a corner component that drew nothing was dropped"),
                (None, false) if !drop_hinting => Some("hints on nodes that are gone were dropped"),
                _ => None,
            };
            encoded.dropped.extend(warning.map(String::from));
            texts.push(Vec::from_iter(text));
        }
        encoded.dropped.sort();
        encoded.dropped.dedup();
        encoded.data.fill(self.layer.value, "hints", 0, &texts);
    }

    /// Whether it sits on an open path or a hidden one.
    fn is_outside_ink(&self, hint: Value) -> bool {
        let shape = hints::origin(hint).and_then(|[shape, _]| self.shapes.get(shape));
        matches!(shape, Some(&Shape::Path(path)) if !nodes::is_closed(path))
            || matches!(shape, Some(Shape::Hidden(_)))
    }

    fn lost_user_data(&self, slots: &Slots, edit: &Edit) -> Vec<String> {
        let paths = self.shapes.iter().filter(|shape| shape.component().is_none());
        let nodes = paths.flat_map(|path| nodes::read(path.value()).unwrap_or_default());
        let survivors = slots.iter().flatten().flat_map(|shape| &shape.survivors);
        let nodes_lost = nodes.filter(|node| node.user_data.is_some()).count()
            > survivors.filter(|survivor| survivor.1.user_data.is_some()).count();

        let continued: HashSet<_> =
            edit.contours.iter().filter_map(|c| self.drawing.paths[c.source?].shape).collect();
        let is_gone = |index, slot: &Vec<NewShape>| {
            !continued.contains(&index) && slot.iter().all(|new| new.contour.is_some())
        };
        let has_data = |shape: Value| {
            let mut attributes = shape.get("attr").into_iter().flat_map(Value::entries);
            shape.get("userData").is_some()
                || (!self.layer.painted
                    && attributes.any(|(key, _)| key.unquoted() != Some("group")))
        };
        let shapes_lost = (self.first..)
            .zip(self.shapes)
            .zip(slots)
            .any(|((index, shape), slot)| has_data(shape.value()) && is_gone(index, slot));
        let warnings = [
            (nodes_lost, "the names and user data of nodes that are gone were dropped"),
            (shapes_lost, "the attributes and user data of shapes that are gone were dropped"),
        ];
        warnings.into_iter().filter(|warning| warning.0).map(|warning| warning.1.into()).collect()
    }
}

/// The survivors of a shape that keeps its text.
fn all_nodes(shape: usize, value: Value<'_>) -> Vec<(usize, Node<'_>, usize)> {
    let nodes = nodes::read(value).unwrap_or_default();
    nodes.into_iter().map(|node| (shape, node, node.index)).collect()
}

/// A component that Glyphs is told to align would jump once the one that it sits on is gone.
fn kept_component(component: Value, others_are_gone: bool) -> String {
    let mut splices = Splices::default();
    if others_are_gone && component.number_of("alignment").is_some_and(|mode| mode > 0.0) {
        splices.set(component, "alignment", "-1".into());
    }
    splices.applied_to(component)
}
