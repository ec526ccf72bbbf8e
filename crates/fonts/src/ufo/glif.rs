//! Reading a glyph file: <https://unifiedfontobject.org/versions/ufo3/glyphs/glif/>.
//!
//! norad parses the outline, and is shown nothing else: it refuses a whole file for a comment, an
//! empty `<lib/>` or an attribute that it does not know.

use std::fmt::Write;

use kurbo::Affine;
use norad::PointType;
use quick_xml::escape::escape;

use crate::outline::{Contour, Point, PointKind};
use crate::xml::{Document, Element};

const POINT_ATTRIBUTES: [&str; 4] = ["x", "y", "type", "smooth"];
const COMPONENT_ATTRIBUTES: [&str; 7] =
    ["base", "xScale", "xyScale", "yxScale", "yScale", "xOffset", "yOffset"];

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
#[derive(Default)]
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
        if self.contours.is_empty() && self.components.is_empty() {
            return Ok(Shapes::default());
        }
        if let Ok(shapes) = parse(&self.tags_as_written())
            && shapes.contours.len() == self.contours.len()
            && shapes.components.len() == self.components.len()
        {
            return Ok(shapes);
        }
        // One shape at a time, to name the line of the one that is wrong.
        let mut shapes = Shapes::default();
        for &contour in &self.contours {
            let parsed = parse(&tidy_contour(contour)?).map_err(|cause| contour.error(cause))?;
            shapes.contours.extend(parsed.contours);
        }
        for &component in &self.components {
            let tag = tidy_tag(component, &COMPONENT_ATTRIBUTES)?;
            shapes
                .components
                .extend(parse(&tag).map_err(|cause| component.error(cause))?.components);
        }
        Ok(shapes)
    }

    /// The quick way, which is enough for what most tools write.
    fn tags_as_written(&self) -> String {
        let mut text =
            String::with_capacity(self.outline.map_or(0, |outline| outline.span().len()));
        for &contour in &self.contours {
            text.push_str("<contour>");
            text.extend(points(contour).map(Element::start_tag));
            text.push_str("</contour>");
        }
        text.extend(self.components.iter().map(|component| component.start_tag()));
        text
    }
}

pub fn points(contour: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    contour.children_named("point")
}

fn has_type(point: Element, kind: &str) -> bool {
    point.attribute("type").as_deref().map_or("offcurve", str::trim) == kind
}

fn is_anchor(point: Element) -> bool {
    has_type(point, "move") && point.attribute("name").is_some()
}

fn tidy_contour(contour: Element) -> Result<String, String> {
    let mut points: Vec<_> = points(contour).collect();
    if has_type(points[0], "move") {
        // Old editors left handles at the end of an open contour. They draw nothing.
        while points.pop_if(|point| has_type(*point, "offcurve")).is_some() {}
    }
    let tags = points.into_iter().map(|point| tidy_tag(point, &POINT_ATTRIBUTES));
    Ok(format!("<contour>{}</contour>", tags.collect::<Result<String, _>>()?))
}

/// An empty tag with only the `known` attributes of `element`.
fn tidy_tag(element: Element, known: &[&str]) -> Result<String, String> {
    element.check_attributes()?;
    let mut tag = format!("<{}", element.name());
    for &name in known {
        let Some(value) = element.attribute(name) else { continue };
        let value = if name == "base" { &value } else { value.trim() };
        if name.starts_with(['x', 'y']) && value.parse::<f64>().is_err() {
            return Err(element.error(format!("{name}=\"{value}\" is not a number")));
        }
        let _ = write!(tag, " {name}=\"{}\"", escape(value));
    }
    Ok(tag + "/>")
}

fn parse(outline: &str) -> Result<Shapes, String> {
    let text = [r#"<glyph name="a" format="2"><outline>"#, outline, "</outline></glyph>"].concat();
    let glyph = norad::Glyph::parse_raw(text.as_bytes()).map_err(|error| match error {
        norad::error::GlifLoadError::Parse(kind) => kind.to_string(),
        other => other.to_string(),
    })?;
    let contour =
        |contour: &norad::Contour| Contour { points: contour.points.iter().map(point).collect() };
    let component = |component: &norad::Component| {
        let t = component.transform;
        let coefficients = [t.x_scale, t.xy_scale, t.yx_scale, t.y_scale, t.x_offset, t.y_offset];
        (component.base.to_string(), Affine::new(coefficients))
    };
    Ok(Shapes {
        contours: glyph.contours.iter().map(contour).collect(),
        components: glyph.components.iter().map(component).collect(),
    })
}

fn point(point: &norad::ContourPoint) -> Point {
    let kind = match point.typ {
        PointType::Move => PointKind::Move,
        PointType::Line => PointKind::Line,
        PointType::Curve => PointKind::Curve,
        PointType::QCurve => PointKind::QCurve,
        PointType::OffCurve => PointKind::OffCurve,
    };
    Point { x: point.x, y: point.y, kind, smooth: point.smooth }
}
