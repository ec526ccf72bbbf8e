//! Where the parts of a glyph file are, and whether any stands where no reader would find it.

use super::traits::Traits;
use crate::formats::xml::{Document, Element, is_broken_tag};

/// The parts of a glyph file.
pub struct Glif<'a> {
    pub root: Element<'a>,
    pub outline: Option<Element<'a>>,
    /// Those that have points and are not anchors.
    pub contours: Vec<Element<'a>>,
    pub components: Vec<Element<'a>>,
    /// `<anchor>` elements or, in format 1, named points that are alone in their contour.
    pub anchors: Vec<Element<'a>>,
}

impl<'a> Glif<'a> {
    pub fn new(document: &'a Document) -> Result<Self, String> {
        let root = document.root_named("glyph")?;
        // The formats draw alike, so a file need not say which it has.
        let format = root.attribute("format");
        let anchors_are_contours = match format.as_deref().map(str::trim) {
            Some("1" | "1.0") => true,
            Some("2" | "2.0") | None => false,
            Some(other) => return Err(root.error(format!("glyph format {other} is not known"))),
        };
        if let Some(second) = root.children_named("outline").nth(1) {
            return Err(second.error("there is a second outline"));
        }
        if let Some(second) = libs(root).skip(1).find(|lib| Traits::may_be_in(lib.raw())) {
            return Err(second.error("a second lib bears on the drawing"));
        }
        let outline = root.child("outline");
        let (mut contours, mut components) = (Vec::new(), Vec::new());
        let mut anchors: Vec<_> = root.children_named("anchor").collect();
        for shape in outline.into_iter().flat_map(Element::children) {
            let mut points = points(shape);
            match (shape.name(), points.next(), points.next()) {
                ("component", ..) => components.push(shape),
                ("contour", Some(point), None) if anchors_are_contours && is_anchor(point) => {
                    anchors.push(point);
                }
                ("contour", Some(_), _) => contours.push(shape),
                _ => {}
            }
        }
        Ok(Self { root, outline, contours, components, anchors })
    }

    /// The `<dict>` of the glyph's lib.
    pub fn lib(&self) -> Option<Element<'a>> {
        libs(self.root).next()
    }

    /// Fails for what is not read but looks like a shape. To pass over it would rewrite the glyph,
    /// or its users, in a shape that was never meant.
    pub fn check_strays(&self) -> Result<(), String> {
        self.root.check_loose_text(is_broken_tag)?;
        self.outline.map_or(Ok(()), check_outline)?;
        let is_other = |child: &Element| !matches!(child.name(), "outline" | "lib" | "note");
        self.root.children().filter(is_other).try_for_each(check_unread)?;
        self.check_unvetted()
    }

    /// Like [`Self::check_strays`], for the two elements in which norad takes anything.
    pub fn check_unvetted(&self) -> Result<(), String> {
        let holders = self.root.children().filter(|child| matches!(child.name(), "lib" | "note"));
        // Tools keep backgrounds and the like deeper down, in the values of a lib.
        (holders.flat_map(Element::children))
            .filter(|inner| matches!(inner.name(), "outline" | "contour" | "component"))
            .try_for_each(check_unread)
    }
}

fn libs(root: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let dicts = root.children_named("lib").flat_map(|lib| lib.children_named("dict"));
    dicts.filter(|dict| dict.children().next().is_some())
}

fn check_outline(outline: Element) -> Result<(), String> {
    let check_leaf = |leaf: Element| {
        leaf.check_loose_text(is_broken_tag)?;
        leaf.children().try_for_each(check_unread)
    };
    outline.check_loose_text(could_be_a_shape)?;
    for shape in outline.children() {
        match shape.name() {
            "component" => check_leaf(shape)?,
            "contour" => {
                shape.check_loose_text(could_be_a_shape)?;
                for child in shape.children() {
                    match child.name() {
                        "point" => check_leaf(child)?,
                        _ if could_be_a_point(child) => return Err(stray(child)),
                        _ => check_unread(child)?,
                    }
                }
            }
            _ if is_garbled(shape) || shape.children().any(|child| has(child, "x")) => {
                return Err(stray(shape));
            }
            _ => check_unread(shape)?,
        }
    }
    Ok(())
}

fn could_be_a_point(element: Element) -> bool {
    has(element, "x") || has(element, "y") || is_garbled(element)
}

/// A tag that is split by a space, or that has lost a quote and so swallows the next.
fn is_garbled(element: Element) -> bool {
    element.has_malformed_attribute() || element.start_tag()[1..].contains('<')
}

fn could_be_a_shape(text: &str) -> bool {
    is_broken_tag(text) || text.contains(|c: char| c.is_ascii_digit())
}

fn check_unread(element: Element) -> Result<(), String> {
    let is_shape = |inner: Element| {
        matches!(inner.name(), "point" | "component")
            || has(inner, "base")
            || (inner.name().eq_ignore_ascii_case("contour") && inner.children().next().is_some())
    };
    if element.with_descendants().any(is_shape) { Err(stray(element)) } else { Ok(()) }
}

fn has(element: Element, attribute: &str) -> bool {
    element.attribute_names().any(|name| name == attribute)
}

fn stray(element: Element) -> String {
    let name = element.name();
    element.error(format!("<{name}> holds part of an outline, but is mistyped or misplaced"))
}

pub fn points(contour: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    contour.children_named("point")
}

fn is_anchor(point: Element) -> bool {
    point.attribute("type").is_some_and(|kind| kind.trim() == "move")
        && point.attribute("name").is_some()
}
