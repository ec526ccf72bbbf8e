//! Reading a glyph file: <https://unifiedfontobject.org/versions/ufo3/glyphs/glif/>.
//!
//! Only the outline has to be valid. A whole-file reader such as norad refuses a glyph for a comment,
//! an empty `<lib/>` or an attribute that it does not know.

use kurbo::Affine;

use crate::formats::xml::{Document, Element};
use crate::model::outline::{Contour, Point, PointKind};

/// In the order of [`Affine`].
const TRANSFORM: [&str; 6] = ["xScale", "xyScale", "yxScale", "yScale", "xOffset", "yOffset"];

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

/// What a glyph file draws.
pub struct Shapes {
    pub contours: Vec<Contour>,
    /// The names of the bases, and where they go.
    pub components: Vec<(String, Affine)>,
}

impl<'a> Glif<'a> {
    pub fn new(document: &'a Document) -> Result<Self, String> {
        let root = document.root_named("glyph")?;
        let format = root.attribute("format");
        let anchors_are_contours = match format.as_deref().map_or("2", str::trim) {
            "1" | "1.0" => true,
            "2" | "2.0" => false,
            other => return Err(root.error(format!("glyph format {other} is not known"))),
        };
        if let Some(second) = root.children_named("outline").nth(1) {
            return Err(second.error("there is a second outline"));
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
        self.root.child("lib")?.child("dict")
    }

    pub fn shapes(&self) -> Result<Shapes, String> {
        if let Some(stray) = self.stray() {
            let cause = format!(
                "<{}> holds part of an outline, but is mistyped or misplaced",
                stray.name()
            );
            return Err(stray.error(cause));
        }
        Ok(Shapes {
            contours: self.contours.iter().copied().map(contour).collect::<Result<_, _>>()?,
            components: self.components.iter().copied().map(component).collect::<Result<_, _>>()?,
        })
    }

    /// An element that is not read but looks like a shape. To pass over it would rewrite the glyph,
    /// or its users, in a shape that was never meant.
    fn stray(&self) -> Option<Element<'a>> {
        let Some(outline) = self.outline else {
            return self
                .root
                .children()
                .find(|&child| child.name() != "lib" && holds_a_shape(child));
        };
        let has = |element: Element, name| element.attribute(name).is_some();
        outline.children().find_map(|shape| match shape.name() {
            "component" => None,
            "contour" => shape
                .children()
                .filter(|child| child.name() != "point")
                .find(|&child| holds_a_shape(child) || (has(child, "x") && has(child, "y"))),
            _ => (holds_a_shape(shape) || has(shape, "base")).then_some(shape),
        })
    }
}

fn holds_a_shape(element: Element) -> bool {
    let is_shape = |element: Element| ["contour", "component", "point"].contains(&element.name());
    is_shape(element) || element.children().any(is_shape)
}

pub fn points(contour: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    contour.children_named("point")
}

fn is_anchor(point: Element) -> bool {
    point.attribute("type").is_some_and(|kind| kind.trim() == "move")
        && point.attribute("name").is_some()
}

fn contour(contour: Element) -> Result<Contour, String> {
    let mut stored = Vec::with_capacity(contour.children().count());
    for tag in points(contour) {
        stored.push(point(tag)?);
    }
    if stored.first().is_some_and(|point| point.kind == PointKind::Move) {
        // Old editors left handles at the end of an open contour. They draw nothing.
        while stored.pop_if(|point| !point.is_on_curve()).is_some() {}
    }
    let mut handles = stored.iter().rev().take_while(|point| !point.is_on_curve()).count();
    for (index, (point, tag)) in stored.iter().zip(points(contour)).enumerate() {
        handles = match point.kind {
            PointKind::Move if index > 0 => return Err(tag.error("a move is inside a contour")),
            PointKind::Line if handles > 0 => {
                return Err(tag.error("a line follows a handle, or a point that lacks its type"));
            }
            PointKind::Curve if handles > 2 => {
                return Err(tag.error("a curve has more than two handles"));
            }
            PointKind::OffCurve => handles + 1,
            _ => 0,
        };
    }
    Ok(Contour { points: stored })
}

fn point(tag: Element) -> Result<Point, String> {
    let [x, y, kind, smooth] = tag.attributes_named(["x", "y", "type", "smooth"])?;
    let coordinate = |name, value: Option<&str>| {
        number(tag, name, value.ok_or_else(|| tag.error(format!("a point has no {name}")))?)
    };
    let kind = match kind.as_deref().map_or("offcurve", str::trim) {
        "move" => PointKind::Move,
        "line" => PointKind::Line,
        "curve" => PointKind::Curve,
        "qcurve" => PointKind::QCurve,
        "offcurve" => PointKind::OffCurve,
        other => return Err(tag.error(format!("type=\"{other}\" is not a type of point"))),
    };
    Ok(Point {
        x: coordinate("x", x.as_deref())?,
        y: coordinate("y", y.as_deref())?,
        kind,
        smooth: kind != PointKind::OffCurve && smooth.is_some_and(|smooth| smooth.trim() == "yes"),
    })
}

fn component(tag: Element) -> Result<(String, Affine), String> {
    let mut transform = Affine::IDENTITY.as_coeffs();
    for (index, value) in tag.attributes_named(TRANSFORM)?.iter().enumerate() {
        if let Some(value) = value {
            transform[index] = number(tag, TRANSFORM[index], value)?;
        }
    }
    let base = tag.attribute("base").filter(|base| !base.is_empty());
    Ok((base.ok_or_else(|| tag.error("a component has no base"))?.into(), Affine::new(transform)))
}

fn number(tag: Element, name: &str, value: &str) -> Result<f64, String> {
    let value = value.trim();
    value.parse().map_err(|_| tag.error(format!("{name}=\"{value}\" is not a number")))
}
