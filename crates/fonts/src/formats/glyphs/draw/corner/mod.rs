//! Corner components: an open path, such as a serif, that takes the place of a node.
//!
//! The result is that of Glyphs 3 and glyphsLib, which round what they insert to whole units.
//! <https://glyphsapp.com/learn/reusing-shapes-corner-components>

mod fit;
mod leg;

use kurbo::{Affine, ParamCurve, PathSeg, Point, Vec2};

use self::leg::Leg;
use crate::formats::glyphs::source::fault::Fault;
use crate::formats::glyphs::source::layer::Layer;
use crate::formats::glyphs::source::nodes;
use crate::formats::glyphs::source::shape::{Shape, numbers_of};
use crate::formats::glyphs::source::vet;
use crate::formats::glyphs::text::plist::Value;
use crate::model::outline::{self, Contour, PointKind};

/// The leg that a corner turns with, as a whole.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Alignment {
    Outgoing,
    Incoming,
    Both,
    Neither,
    /// As `Neither`, and it is not mirrored to turn the way its host does.
    Free,
}

/// A corner around its own origin. In each pair, the end on the incoming leg is first.
pub struct Corner {
    path: Contour,
    /// Further paths, which are copied along.
    loose: Vec<Contour>,
    /// The anchors `left` and `right`, which stand for the ends when it is fitted.
    end_anchors: [Option<Point>; 2],
    alignment: Alignment,
}

impl Corner {
    /// The corner that `layer` draws, scaled as `hint` says.
    pub fn read(layer: Option<&Layer>, hint: Value) -> Result<Self, Fault> {
        let layer = layer.ok_or(Fault::Unreadable("it has no layer for this master".into()))?;
        vet::layer(layer)?;
        let mut paths = Vec::new();
        for shape in layer.shapes() {
            vet::shape(layer, shape)?;
            match shape {
                Shape::Path(path) => paths.push(nodes::contour(&nodes::read(path)?)),
                Shape::Component(_) => {
                    return Err(Fault::Unsupported("it is a corner that has components".into()));
                }
                Shape::Group(_) | Shape::Image(_) | Shape::Hidden(_) => {}
            }
        }
        paths.retain(|path| !path.points.is_empty());
        let is_open_run = |path: &Contour| match path.points[..] {
            [first, .., last] => first.kind == PointKind::Move && last.kind != PointKind::OffCurve,
            _ => false,
        };
        if !paths.first().is_some_and(is_open_run) {
            return Err(Fault::Unsupported("it is a corner that begins with no open path".into()));
        }
        let alignment = match hint.get("options").map_or("0", |o| o.unquoted().unwrap_or(o.raw())) {
            "0" => Alignment::Outgoing,
            "1" => Alignment::Incoming,
            "2" => Alignment::Both,
            "3" => Alignment::Neither,
            "4" => Alignment::Free,
            other => return Err(Fault::Unsupported(format!("its alignment {other} is unknown"))),
        };
        let end_anchors = ["left", "right"].map(|name| layer.anchor(name));
        let mut corner = Self { path: paths.remove(0), loose: paths, end_anchors, alignment };

        let origin = layer.anchor("origin").map_or(layer.origin(), Point::to_vec2);
        let [x, y] = numbers_of(hint, "scale", [1.0; 2])?;
        corner.transform(Affine::translate(-origin));
        corner.transform(Affine::scale_non_uniform(x, y));
        if x * y < 0.0 {
            corner.end_anchors.reverse();
            corner.contours().for_each(|path| *path = path.placed(Affine::IDENTITY, true));
        }
        Ok(corner)
    }

    pub fn has_loose_paths(&self) -> bool {
        !self.loose.is_empty()
    }

    fn contours(&mut self) -> impl Iterator<Item = &mut Contour> {
        std::iter::once(&mut self.path).chain(&mut self.loose)
    }

    fn transform(&mut self, transform: Affine) {
        self.contours().for_each(|path| *path = path.placed(transform, false));
        self.end_anchors = self.end_anchors.map(|anchor| anchor.map(|anchor| transform * anchor));
    }

    /// The indices of the point at one end of the path, and of the point next to it.
    fn end_indices(&self, end: usize) -> [usize; 2] {
        let last = self.path.points.len() - 1;
        [[0, 1], [last, last - 1]][end]
    }

    fn tip(&self, end: usize) -> Vec2 {
        self.path.points[self.end_indices(end)[0]].position().to_vec2()
    }
}

/// Puts the corner in the place of `host.points[node]`, which becomes its first point. Returns its
/// loose paths.
pub fn insert(host: &mut Contour, node: usize, mut corner: Corner) -> Result<Vec<Contour>, Fault> {
    let count = host.points.len();
    let places = [count - 1, 1].map(|step| [0, 1, 2, 3].map(|i| (node + i * step) % count));
    let legs = places.map(|places| Leg::new(places.map(|index| host.points[index])));
    let [Some(incoming), Some(outgoing)] = legs else {
        return Err(Fault::Unsupported("it has a corner component on a quadratic curve".into()));
    };
    let cuts = fit::fit(&mut corner, [incoming, outgoing]);
    for point in corner.contours().flat_map(|path| &mut path.points) {
        move_to(point, point.position());
    }

    let start = corner.path.points[0].position();
    let arrival = match (incoming.curve, cuts[0]) {
        (PathSeg::Cubic(cubic), Some(t)) => {
            let rest = cubic.subsegment(t..1.0);
            vec![rest.p0, rest.p1, rest.p2, rest.p3]
        }
        // The corner is longer than the curve, which is pulled straight.
        (PathSeg::Cubic(cubic), None) => {
            vec![start, cubic.p3.lerp(start, 2.0 / 3.0), cubic.p3.lerp(start, 1.0 / 3.0)]
        }
        _ => vec![start],
    };
    for (index, position) in places[0].into_iter().zip(arrival) {
        move_to(&mut host.points[index], position);
    }
    if let (PathSeg::Cubic(cubic), Some(t)) = (outgoing.curve, cuts[1]) {
        let rest = cubic.subsegment(t..1.0);
        move_to(&mut host.points[places[1][1]], rest.p1);
        move_to(&mut host.points[places[1][2]], rest.p2);
    }
    host.points[node].smooth = false;
    host.points.splice(node + 1..node + 1, corner.path.points.drain(1..));
    Ok(corner.loose)
}

/// Rounds as compilers do, halves up.
fn move_to(point: &mut outline::Point, position: Point) {
    (point.x, point.y) = ((position.x + 0.5).floor(), (position.y + 0.5).floor());
}
