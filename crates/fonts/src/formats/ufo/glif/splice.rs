//! Putting a new outline into the text of a glyph file, in that file's own style.

use std::fmt::Write;

use super::tags::{Glif, points};
use crate::formats::xml::{Element, Splices};
use crate::model::outline::{Contour, Edit, EditedContour, Point, PointKind};

/// Writes into one glyph file.
pub struct Writer<'a> {
    text: &'a str,
    glif: &'a Glif<'a>,
    /// The points of each contour: their tags, and what those say.
    stored: Vec<(Vec<Element<'a>>, &'a Contour)>,
    /// The white space before a contour, and before its end tag.
    contour_space: &'a str,
    point_space: String,
    quote: char,
    /// `/>`, with a space before it if the file has one.
    tag_end: &'static str,
}

impl<'a> Writer<'a> {
    /// `contours` is what `glif` holds. `None` if the glyph has no shape to replace.
    pub fn new(text: &'a str, glif: &'a Glif, contours: &'a [Contour]) -> Option<Self> {
        let shape = *glif.contours.first().or(glif.components.first())?;
        let point = glif.contours.first().and_then(|&contour| points(contour).next());
        let contour_space = last_line(shape.leading_space());
        let point_space = match point {
            Some(point) => last_line(point.leading_space()).into(),
            None => {
                let step = contour_space.strip_prefix(last_line(glif.outline?.leading_space()));
                format!("{contour_space}{}", step.unwrap_or_default())
            }
        };
        let model = point.unwrap_or(shape).start_tag();
        let tags = glif.contours.iter().map(|&contour| points(contour).collect());
        Some(Self {
            text,
            glif,
            stored: tags.zip(contours).collect(),
            contour_space,
            point_space,
            quote: model.chars().find(|c| matches!(c, '"' | '\'')).unwrap_or('"'),
            tag_end: if model.ends_with(" />") { " />" } else { "/>" },
        })
    }

    /// Each contour takes the place of the one that it continues, and new ones follow it, so that
    /// whatever stands between the shapes stays where it is.
    pub fn outline(&self, edit: &Edit, splices: &mut Splices) {
        let mut places = self.glif.contours.clone();
        places.extend(edit.decomposed.iter().map(|&index| self.glif.components[index]));
        if places.is_empty() {
            return;
        }
        let mut contents = vec![Vec::new(); places.len()];
        let mut place = 0;
        for contour in &edit.contours {
            place = place.max(contour.source.unwrap_or(0));
            contents[place].push(self.contour(contour));
        }
        for (place, contours) in places.into_iter().zip(contents) {
            if contours.is_empty() {
                splices.remove(place);
            } else {
                splices.replace(place.span(), contours.join(self.contour_space));
            }
        }
    }

    fn contour(&self, contour: &EditedContour) -> String {
        let source = contour.source.map(|index| self.glif.contours[index]);
        if let Some(source) = source.filter(|_| contour.untouched) {
            return source.raw().into();
        }
        let mut text = String::from(source.map_or("<contour>", Element::start_tag));
        if let Some(source) = source {
            let unknown = source.children().filter(|child| child.name() != "point");
            for foreign in source.between_children().chain(unknown.map(Element::raw)) {
                text.extend([&self.point_space, foreign]);
            }
        }
        for edited in &contour.points {
            text.push_str(&self.point_space);
            let old = edited.source.map(|(contour, point)| {
                let (tags, contour) = &self.stored[contour as usize];
                (tags[point as usize], contour.points[point as usize])
            });
            match old {
                Some((tag, old)) if old == edited.point => text.push_str(tag.raw()),
                Some((tag, old)) => text.push_str(&self.changed_point(tag, old, edited.point)),
                None => self.new_point(edited.point, &mut text),
            }
        }
        text + self.contour_space + "</contour>"
    }

    fn new_point(&self, point: Point, text: &mut String) {
        let (q, x, y) = (self.quote, point.x + 0.0, point.y + 0.0);
        let _ = write!(text, "<point x={q}{x}{q} y={q}{y}{q}");
        for (name, value) in flags(point) {
            text.extend(value.map(|value| self.attribute(name, value)));
        }
        text.push_str(self.tag_end);
    }

    /// Changes only the attributes that differ, so the name, the identifier and the rest stay.
    fn changed_point(&self, tag: Element, old: Point, new: Point) -> String {
        let mut splices = Splices::default();
        for (name, old, new) in [("x", old.x, new.x), ("y", old.y, new.y)] {
            if let Some((_, value)) = tag.attribute_spans(name).filter(|_| old != new) {
                splices.replace(value, number(new));
            }
        }
        let after = |name| tag.attribute_spans(name).map(|(whole, _)| whole.end);
        for ((name, old), (_, new)) in flags(old).into_iter().zip(flags(new)) {
            match (tag.attribute_spans(name), new) {
                // A handle may say that it is smooth, which only counts once it is on the curve.
                (Some((whole, _)), None) => splices.replace(whole, ""),
                _ if old == new => {}
                (Some((_, value)), Some(new)) => splices.replace(value, new),
                (None, Some(new)) => {
                    let end =
                        after("type").or(after("y")).unwrap_or(tag.span().start + "<point".len());
                    splices.replace(end..end, self.attribute(name, new));
                }
                (None, None) => {}
            }
        }
        splices.apply(self.text, tag.span())
    }

    fn attribute(&self, name: &str, value: &str) -> String {
        format!(" {name}={0}{value}{0}", self.quote)
    }
}

/// The attributes that a point has only sometimes.
fn flags(point: Point) -> [(&'static str, Option<&'static str>); 2] {
    let kind = match point.kind {
        PointKind::Move => Some("move"),
        PointKind::Line => Some("line"),
        PointKind::Curve => Some("curve"),
        PointKind::QCurve => Some("qcurve"),
        PointKind::OffCurve => None,
    };
    [("type", kind), ("smooth", (point.smooth && kind.is_some()).then_some("yes"))]
}

/// The shortest text that reads back as the same number. Adding zero turns -0 into 0.
fn number(value: f64) -> String {
    (value + 0.0).to_string()
}

/// White space from its last line end on, so that blank lines are not repeated.
fn last_line(space: &str) -> &str {
    let Some(end) = space.rfind(['\r', '\n']) else { return space };
    &space[if space[..=end].ends_with("\r\n") { end - 1 } else { end }..]
}
