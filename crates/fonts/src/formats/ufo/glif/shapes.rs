//! What a glyph file draws, as norad reads it.

use kurbo::Affine;
use norad::PointType;

use super::tags::Glif;
use super::tidy::tidied;
use crate::model::outline::{Contour, Point, PointKind};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shapes {
    pub contours: Vec<Contour>,
    /// The names of the bases, and where they go.
    pub components: Vec<(String, Affine)>,
}

/// Each kind of point, as norad calls it.
const KINDS: [(PointKind, PointType); 5] = [
    (PointKind::Move, PointType::Move),
    (PointKind::Line, PointType::Line),
    (PointKind::Curve, PointType::Curve),
    (PointKind::QCurve, PointType::QCurve),
    (PointKind::OffCurve, PointType::OffCurve),
];

pub fn point_type(kind: PointKind) -> PointType {
    KINDS.iter().find(|pair| pair.0 == kind).map_or(PointType::OffCurve, |pair| pair.1)
}

fn point_kind(typ: PointType) -> PointKind {
    KINDS.iter().find(|pair| pair.1 == typ).map_or(PointKind::OffCurve, |pair| pair.0)
}

impl Shapes {
    /// Fails for any flaw in the file, however harmless.
    pub fn of_flawless(text: &str) -> Result<Self, String> {
        let glyph = norad::Glyph::parse_raw(text.as_bytes()).map_err(|error| error.to_string())?;
        let point = |point: &norad::ContourPoint| Point {
            x: point.x,
            y: point.y,
            kind: point_kind(point.typ),
            smooth: point.smooth,
        };
        let contour = |contour: &norad::Contour| Contour {
            points: contour.points.iter().map(point).collect(),
        };
        let component = |component: &norad::Component| {
            let t = component.transform;
            let transform = [t.x_scale, t.xy_scale, t.yx_scale, t.y_scale, t.x_offset, t.y_offset];
            (component.base.to_string(), Affine::new(transform))
        };
        Ok(Self {
            contours: glyph.contours.iter().map(contour).collect(),
            components: glyph.components.iter().map(component).collect(),
        })
    }

    /// Fails, with the line, only for a flaw that may bear on the drawing.
    pub fn of_flawed(glif: &Glif) -> Result<Self, String> {
        glif.check_strays()?;
        Self::of_flawless(&tidied(glif)?)
    }
}
