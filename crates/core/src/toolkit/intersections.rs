//! Intersections, read off the graph of two paths.

use std::collections::BTreeMap;

use kurbo::{BezPath, CubicBez, ParamCurve, PathEl, PathSeg, Point};

use super::Location;
use crate::Error;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::graph::Edge;
use crate::geometry::curve::{length, mix};
use crate::geometry::fill::FIRST;
use crate::geometry::shape::OpenContours;
use crate::geometry::tolerance::{Tolerance, Units};
use crate::remove::engine::with_engine;
use crate::trace::spokes::{Spoke, sort_counter_clockwise};

/// Where two curves meet. `At` is a parameter for segments and a [`Location`] for paths; each pair
/// holds the place on the first curve, then that on the second.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Intersection<At = f64> {
    /// One passes from one side of the other to its other side.
    #[non_exhaustive]
    Crossing {
        /// Where.
        point: Point,
        /// The place on each.
        at: [At; 2],
    },
    /// They meet at a point without crossing: they are tangent, or one turns back or ends there.
    #[non_exhaustive]
    Touch {
        /// Where.
        point: Point,
        /// The place on each.
        at: [At; 2],
    },
    /// They run together. The second may run the other way.
    #[non_exhaustive]
    Shared {
        /// Where the first joins the second.
        from: [At; 2],
        /// Where it leaves it.
        to: [At; 2],
    },
}

impl<At: Copy> Intersection<At> {
    /// The places at which it starts and ends on the first curve (0) or the second (1).
    pub(super) fn ends_on(&self, curve: usize) -> [At; 2] {
        match self {
            Self::Crossing { at, .. } | Self::Touch { at, .. } => [at[curve]; 2],
            Self::Shared { from, to } => [from[curve], to[curve]],
        }
    }

    fn map<To>(self, convert: impl Fn(At) -> To + Copy) -> Intersection<To> {
        match self {
            Self::Crossing { point, at } => Intersection::Crossing { point, at: at.map(convert) },
            Self::Touch { point, at } => Intersection::Touch { point, at: at.map(convert) },
            Self::Shared { from, to } => {
                Intersection::Shared { from: from.map(convert), to: to.map(convert) }
            }
        }
    }
}

/// All intersections of two segments, in order along the first. Each point is within 10⁻⁹ of the
/// size of the curves from both.
///
/// ```
/// use overlap_core::kurbo::{Line, QuadBez};
/// use overlap_core::{Intersection, segment_intersections};
///
/// let arch = QuadBez::new((0.0, 0.0), (50.0, 100.0), (100.0, 0.0));
/// let roof = Line::new((0.0, 50.0), (200.0, 50.0));
/// let found = segment_intersections(arch.into(), roof.into())?;
/// assert!(matches!(found[..], [Intersection::Touch { at: [0.5, 0.25], .. }]));
/// # Ok::<(), overlap_core::Error>(())
/// ```
pub fn segment_intersections(first: PathSeg, second: PathSeg) -> Result<Vec<Intersection>, Error> {
    let found = intersections([&elements(first), &elements(second)])?;
    Ok(found.into_iter().map(|found| found.map(|at| at.t)).collect())
}

/// All intersections of two paths, open or closed, in order along the first. One at a joint between
/// segments is reported once, and a shared stretch runs on over such joints.
pub fn path_intersections(
    first: &BezPath,
    second: &BezPath,
) -> Result<Vec<Intersection<Location>>, Error> {
    intersections([first.elements(), second.elements()])
}

/// The two parameters, ascending, at which a cubic passes through one point twice.
///
/// ```
/// use overlap_core::kurbo::CubicBez;
///
/// let looped = CubicBez::new((0.0, 0.0), (150.0, 100.0), (-50.0, 100.0), (100.0, 0.0));
/// let [first, second] = overlap_core::self_intersection(looped)?.expect("it has a loop");
/// assert!((first + second - 1.0).abs() < 1e-12);
/// # Ok::<(), overlap_core::Error>(())
/// ```
pub fn self_intersection(cubic: CubicBez) -> Result<Option<[f64; 2]>, Error> {
    with_graph(&[&elements(cubic.into())], |graph| {
        let twice = graph.passes.values().find(|passes| passes.len() > 1)?;
        let [first, second] = [0, 1].map(|index| graph.location(twice[index]).t);
        Some([first.min(second), first.max(second)])
    })
}

fn elements(segment: PathSeg) -> [PathEl; 2] {
    [PathEl::MoveTo(segment.start()), segment.as_path_el()]
}

fn intersections(paths: [&[PathEl]; 2]) -> Result<Vec<Intersection<Location>>, Error> {
    with_graph(&paths, |graph| {
        let mut found = Vec::new();
        for passes in graph.passes.values() {
            for &first in passes.iter().filter(|&&pass| graph.is_first(pass)) {
                let others = passes.iter().filter(|&&pass| !graph.is_first(pass));
                others.for_each(|&second| graph.meet([first, second], &mut found));
            }
        }
        graph.add_shared_loops(&mut found);
        let start = |found: &Intersection<Location>| found.ends_on(0)[0];
        found.sort_by(|a, b| start(a).order(start(b)));
        found
    })
}

fn with_graph<T>(paths: &[&[PathEl]], read: impl FnOnce(&Passes<'_>) -> T) -> Result<T, Error> {
    with_engine(|engine| {
        let arranged = &mut engine.input;
        arranged.read(paths, OpenContours::Include, Units::Drawing)?;
        arranged.connect(Tolerance::toolkit(arranged.scale))?;
        Ok(read(&Passes::new(arranged, paths[0].len())))
    })
}

/// One visit of a contour to a vertex: the edge that arrives (0) and the one that leaves (1).
type Pass = [Option<u32>; 2];

struct Passes<'a> {
    arranged: &'a ArrangedShape,
    /// By vertex.
    passes: BTreeMap<u32, Vec<Pass>>,
    /// For each edge, the passes at its start and its end.
    ends: Vec<[Pass; 2]>,
    bundle_of: Vec<usize>,
    /// The number of the second path's first element.
    offset: usize,
}

impl<'a> Passes<'a> {
    fn new(arranged: &'a ArrangedShape, offset: usize) -> Self {
        let arrangement = &arranged.arrangement;
        let (edges, pieces) = (&arrangement.graph.edges, &arrangement.pieces);
        let (mut passes, mut ends) = (BTreeMap::<u32, Vec<Pass>>::new(), Vec::new());
        for ring in
            edges.chunk_by(|a, b| pieces.get(a.pieces[0]).ring == pieces.get(b.pieces[0]).ring)
        {
            let closed = pieces.ring_of(ring[0].pieces[0]).closed;
            let (first, last) = (ends.len() as u32, (ends.len() + ring.len() - 1) as u32);
            for (index, edge) in (first..).zip(ring) {
                let before = if index > first { Some(index - 1) } else { closed.then_some(last) };
                let after = if index < last { Some(index + 1) } else { closed.then_some(first) };
                ends.push([[before, Some(index)], [Some(index), after]]);
                passes.entry(edge.vertices[0]).or_default().push([before, Some(index)]);
                if after.is_none() {
                    passes.entry(edge.vertices[1]).or_default().push([Some(index), None]);
                }
            }
        }
        let mut bundle_of = vec![0; edges.len()];
        for (index, bundle) in arrangement.bundles.all.iter().enumerate() {
            arrangement.members(bundle).iter().for_each(|&edge| bundle_of[edge as usize] = index);
        }
        Self { arranged, passes, ends, bundle_of, offset }
    }

    /// An edge of the pass, and which of its ends is at the vertex.
    fn anchor(&self, pass: Pass) -> (&Edge, usize) {
        let edge = pass[1].or(pass[0]).unwrap_or_default();
        (self.arranged.arrangement.edge(edge), usize::from(pass[1].is_none()))
    }

    fn is_first(&self, pass: Pass) -> bool {
        self.arranged.arrangement.pieces.ring_of(self.anchor(pass).0.pieces[0]).weight == FIRST
    }

    fn location(&self, pass: Pass) -> Location {
        let (edge, end) = self.anchor(pass);
        let piece = self.arranged.arrangement.pieces.get(edge.pieces[end]);
        let element = self.arranged.shape.elements[piece.segment as usize] as usize;
        let segment = if self.is_first(pass) { element } else { element - self.offset };
        Location { segment, t: mix(piece.range, edge.t[end]) }
    }

    fn point(&self, pass: Pass) -> Point {
        let (edge, end) = self.anchor(pass);
        edge.point(&self.arranged.arrangement.pieces, end)
    }

    fn fused(&self, a: Option<u32>, b: Option<u32>) -> bool {
        a.zip(b).is_some_and(|(a, b)| self.bundle_of[a as usize] == self.bundle_of[b as usize])
    }

    /// Reports what starts where two passes meet. A stretch is reported from its start alone.
    fn meet(&self, pair: [Pass; 2], found: &mut Vec<Intersection<Location>>) {
        let [first, second] = pair;
        let mut alone = true;
        // The second path goes on by the edge that leaves, or back by the one that arrives.
        for way in [1, 0] {
            let (before, after) =
                (self.fused(first[0], second[1 - way]), self.fused(first[1], second[way]));
            alone &= !before && !after;
            if after && !before {
                found.push(self.stretch(pair, way));
            }
        }
        if alone {
            found.push(self.point_of_contact(pair, pair, 1));
        }
    }

    /// The passes at the end of the stretch that starts at `start`, and whether it is a real one
    /// rather than a tangency with a joint inside.
    fn follow(&self, start: [Pass; 2], way: usize) -> ([Pass; 2], bool) {
        let arrangement = &self.arranged.arrangement;
        let (pieces, tolerance) = (&arrangement.pieces, &arrangement.tolerance);
        let (mut pair, mut size, mut gap) = (start, 0.0, 0.0f64);
        while let (Some(a), Some(b)) = (pair[0][1], pair[1][way])
            && self.fused(Some(a), Some(b))
        {
            let (edge, other) = (arrangement.edge(a), pieces.get(arrangement.edge(b).pieces[0]));
            size += length(edge.point(pieces, 1) - edge.point(pieces, 0));
            gap = gap.max(other.nearest(pieces.get(edge.pieces[0]).curve.at(mix(edge.t, 0.5))).1);
            pair = [self.ends[a as usize][1], self.ends[b as usize][way]];
            if pair == start {
                break;
            }
        }
        let exact = gap <= tolerance.noise && size > tolerance.shortest_exact_stretch();
        (pair, exact || size > tolerance.contact_length)
    }

    fn stretch(&self, start: [Pass; 2], way: usize) -> Intersection<Location> {
        let (end, real) = self.follow(start, way);
        if !real {
            return self.point_of_contact(start, end, way);
        }
        // Each end is named on the segment that lies inside the stretch.
        let inward = |pass: Pass, side: usize| {
            self.location(if side == 1 { [None, pass[1]] } else { [pass[0], None] })
        };
        Intersection::Shared {
            from: [inward(start[0], 1), inward(start[1], way)],
            to: [inward(end[0], 0), inward(end[1], 1 - way)],
        }
    }

    /// The paths cross if their four edges alternate around the point.
    fn point_of_contact(
        &self,
        start: [Pass; 2],
        end: [Pass; 2],
        way: usize,
    ) -> Intersection<Location> {
        let arms = [(start[0], 0, 0), (end[0], 1, 0), (start[1], 1 - way, 1), (end[1], way, 1)];
        let spoke = |(pass, side, path): (Pass, usize, u32)| {
            Some(Spoke::along(&self.arranged.arrangement, pass[side]?, side == 0, path))
        };
        let mut star: Vec<_> = arms.into_iter().filter_map(spoke).collect();
        sort_counter_clockwise(&mut star);
        let (point, at) = (self.point(start[0]), start.map(|pass| self.location(pass)));
        match star.len() == 4 && star[0].label == star[2].label {
            true => Intersection::Crossing { point, at },
            false => Intersection::Touch { point, at },
        }
    }

    /// Closed contours that coincide all round have no start to be reported from.
    fn add_shared_loops(&self, found: &mut Vec<Intersection<Location>>) {
        let arrangement = &self.arranged.arrangement;
        for (edge, &[start, _]) in (0..).zip(&self.ends) {
            if !self.is_first(start) || start[0].is_none_or(|before| before < edge) {
                continue;
            }
            for &other in
                arrangement.members(&arrangement.bundles.all[self.bundle_of[edge as usize]])
            {
                let way = usize::from(
                    arrangement.edge(other).vertices == arrangement.edge(edge).vertices,
                );
                let pair = [start, self.ends[other as usize][1 - way]];
                if !self.is_first(pair[1])
                    && self.fused(start[0], pair[1][1 - way])
                    && self.follow(pair, way).0 == pair
                {
                    found.push(self.stretch(pair, way));
                }
            }
        }
    }
}
