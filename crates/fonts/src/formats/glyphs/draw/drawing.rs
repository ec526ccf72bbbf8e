//! A layer's own paths as they are exported: open corners erased, corner components put in.

use std::collections::HashSet;
use std::ops::Range;

use super::corner::{self, Corner};
use crate::formats::glyphs::source::fault::Fault;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::source::hints::{self, Kind};
use crate::formats::glyphs::source::layer::{Layer, MOST_PAINTED_SHAPES};
use crate::formats::glyphs::source::nodes::{self, Node};
use crate::formats::glyphs::source::shape::Shape;
use crate::formats::glyphs::source::vet;
use crate::formats::glyphs::text::plist::Value;
use crate::formats::open_corners;
use crate::model::limits::GLYPH_SEGMENTS;
use crate::model::outline::{Contour, PointKind};

/// Corner components in one layer. Each one moves the nodes that follow it.
const MOST_CORNERS: usize = 2048;
/// A segment has up to three points.
pub const MOST_POINTS: usize = 3 * GLYPH_SEGMENTS;

pub struct DrawnPath<'a> {
    pub contour: Contour,
    /// Its index among the layer's shapes. `None` for a loose path of a corner component.
    pub shape: Option<usize>,
    /// For each point, the stored node that it comes from.
    pub nodes: Vec<Option<Node<'a>>>,
    pub has_corners: bool,
}

#[derive(Default)]
pub struct Drawing<'a> {
    pub paths: Vec<DrawnPath<'a>>,
    /// The corner components that were put in, as indices into the layer's hints.
    pub corners: HashSet<usize>,
}

impl<'a> Drawing<'a> {
    /// The paths among `range` of the layer's shapes, as they are stored.
    pub fn stored(layer: &Layer<'a>, range: Range<usize>) -> Result<Self, Fault> {
        vet::layer(layer)?;
        if layer.painted && range.len() > MOST_PAINTED_SHAPES {
            let cause = format!("it paints more than the limit of {MOST_PAINTED_SHAPES} shapes");
            return Err(Fault::Unreadable(cause));
        }
        let mut drawing = Self::default();
        for (index, &shape) in range.clone().zip(&layer.shapes()[range]) {
            vet::shape(layer, shape)?;
            let Shape::Path(path) = shape else { continue };
            let nodes = nodes::read(path)?;
            if !nodes.is_empty() {
                let contour = nodes::contour(&nodes);
                let nodes = nodes.into_iter().map(Some).collect();
                drawing.paths.push(DrawnPath {
                    contour,
                    shape: Some(index),
                    nodes,
                    has_corners: false,
                });
            }
        }
        Ok(drawing)
    }

    pub fn exported(
        font: &Font<'a>,
        layer: &Layer<'a>,
        range: Range<usize>,
    ) -> Result<Self, Fault> {
        let mut drawing = Self::stored(layer, range)?;
        if drawing.point_count() > MOST_POINTS {
            return Err(Fault::too_many_segments());
        }
        if font.masters[layer.master].erases_open_corners {
            drawing.paths.iter_mut().for_each(DrawnPath::erase_open_corners);
        }
        let is_corner = |(_, hint): &(usize, Value)| hints::kind(*hint) == Kind::Corner;
        let corners: Vec<_> = layer.value.items_of("hints").enumerate().filter(is_corner).collect();
        if corners.len() > MOST_CORNERS {
            let cause = format!("it has more than the limit of {MOST_CORNERS} corner components");
            return Err(Fault::Unreadable(cause));
        }
        let mut taken = HashSet::new();
        for (index, hint) in corners {
            // As in Glyphs, a corner is ignored if its glyph or its node is gone, or has one already.
            let name = hints::glyph_used(hint).unwrap_or_default();
            if let Some(origin) = hint.get("origin").filter(|_| hints::origin(hint).is_none()) {
                let cause =
                    format!("it has a corner component at {}, which is no node", origin.raw());
                return Err(Fault::Unsupported(cause));
            }
            let Some((glyph, address)) = font.glyph_named(&name).zip(hints::origin(hint)) else {
                continue;
            };
            let Some((path, point)) = drawing.find(address).filter(|_| taken.insert(address))
            else {
                continue;
            };
            let shape = font.master_layer(glyph, layer.master).map(|shape| &font.layers[shape]);
            let corner = Corner::read(shape, hint).map_err(|fault| fault.within(&name))?;
            if drawing.put_corner(path, point, corner)? {
                drawing.corners.insert(index);
            }
        }
        Ok(drawing)
    }

    pub fn into_contours(self) -> Vec<Contour> {
        self.paths.into_iter().map(|path| path.contour).collect()
    }

    pub fn point_count(&self) -> usize {
        self.paths.iter().map(|path| path.nodes.len()).sum()
    }

    /// The path and the point that come from an on-curve node.
    fn find(&self, [shape, node]: hints::Address) -> Option<(usize, usize)> {
        let path = self.paths.iter().position(|path| path.shape == Some(shape))?;
        let is_it = |other: Node| other.index == node && other.point.kind != PointKind::OffCurve;
        Some((path, self.paths[path].nodes.iter().position(|other| other.is_some_and(is_it))?))
    }

    /// Returns false for a corner on an open path, which does not fill and so can keep it.
    fn put_corner(&mut self, path: usize, point: usize, corner: Corner) -> Result<bool, Fault> {
        let host = &mut self.paths[path];
        if host.contour.points[0].kind == PointKind::Move {
            return match corner.has_loose_paths() {
                true => Err(Fault::Unsupported("it has a corner component on an open path".into())),
                false => Ok(false),
            };
        }
        let loose = corner::insert(&mut host.contour, point, corner)?;
        let added = host.contour.points.len() - host.nodes.len();
        host.nodes.splice(point + 1..point + 1, vec![None; added]);
        host.has_corners = true;
        self.paths.extend(loose.into_iter().map(|contour| {
            let nodes = vec![None; contour.points.len()];
            DrawnPath { contour, shape: None, nodes, has_corners: true }
        }));
        if self.point_count() > MOST_POINTS { Err(Fault::too_many_segments()) } else { Ok(true) }
    }
}

impl<'a> DrawnPath<'a> {
    fn erase_open_corners(&mut self) {
        if let Some(erased) = open_corners::erase(&self.contour) {
            self.nodes = erased.ancestors.iter().map(|&index| self.nodes[index?]).collect();
            self.contour = erased.contour;
        }
    }

    /// The stored node that this point is, if no corner has moved it.
    pub fn node_at(&self, index: usize) -> Option<Node<'a>> {
        let point = self.contour.points[index];
        self.nodes[index].filter(|node| (node.point.x, node.point.y) == (point.x, point.y))
    }
}
