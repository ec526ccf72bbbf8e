//! The boundary of an outline's ink at one location, as parts of its segments. Nothing is rounded.
//!
//! Points come in, and rings go out: the true ones, or ones that can be stored (`simplify`), or those of a
//! location close by (`borrow`).

pub mod borrow;
pub mod nearest;
mod simplify;

use kurbo::{PathEl, Point};

use self::simplify::{is_counter, simplify};
use super::space::path::VariablePath;
use super::tolerance::Limits;
use crate::Error;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::geometry::fill::{Fill, Winding};
use crate::geometry::shape::{Degree, Joint, OpenContours, Segment, Shape};
use crate::geometry::tolerance::Units;
use crate::trace::loops::Loops;
use crate::trace::output::put_in_order;
use crate::trace::rejoin::{Rejoiner, Source};

/// A snap distance can happen to leave the boundary open. These shares of it are tried in turn.
const SNAP_SHARES: [f64; 6] = [1.0, 0.83, 1.19, 0.61, 0.3, 0.02];

/// A place on the input that can be found again at any location: an element, and a parameter on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    pub element: u32,
    pub t: f64,
}

/// A segment of a boundary.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub segment: Segment,
    /// Its start and its end. They are on one element, unless straight edges were joined.
    pub marks: [Mark; 2],
}

impl Edge {
    pub fn start(&self) -> Point {
        self.segment.points[0]
    }

    pub fn end(&self) -> Point {
        self.segment.points[3]
    }

    fn trim(&mut self, range: [f64; 2]) {
        self.segment = self.segment.part(range);
        if self.marks[0].element == self.marks[1].element {
            (self.marks[0].t, self.marks[1].t) = self.segment.range.into();
        }
    }
}

/// How many outer contours and how many counters a boundary has.
pub type Topology = [usize; 2];

pub struct Ring {
    pub edges: Vec<Edge>,
    pub is_counter: bool,
    /// The `MoveTo` of the input contour that it continues.
    pub move_to: u32,
}

pub fn topology(rings: &[Ring]) -> Topology {
    let counters = rings.iter().filter(|ring| ring.is_counter).count();
    [rings.len() - counters, counters]
}

/// Traces one outline at many locations, with the same buffers.
pub struct Tracer<'a> {
    pub input: &'a VariablePath,
    /// For each element, its degree and the numbers of its four points.
    elements: Vec<(Degree, [usize; 4])>,
    pub fill: Fill,
    /// 1 if outer contours are to run counter-clockwise, else -1.
    pub sign: Winding,
    arranged: ArrangedShape,
    loops: Loops,
    rejoiner: Rejoiner,
    traced: Shape,
}

impl<'a> Tracer<'a> {
    pub fn new(input: &'a VariablePath, fill: Fill) -> Self {
        let (mut next, mut first, mut last) = (0, 0, 0);
        let describe = |element: &PathEl| {
            let (degree, points, count) = match element {
                PathEl::MoveTo(_) => {
                    first = next;
                    (Degree::Line, [next; 4], 1)
                }
                PathEl::LineTo(_) => (Degree::Line, [last, last, next, next], 1),
                PathEl::QuadTo(..) => (Degree::Quadratic, [last, next, next, next + 1], 2),
                PathEl::CurveTo(..) => (Degree::Cubic, [last, next, next + 1, next + 2], 3),
                PathEl::ClosePath => (Degree::Line, [last, last, first, first], 0),
            };
            (next, last) = (next + count, points[3]);
            (degree, points)
        };
        let elements = input.path.elements().iter().map(describe).collect();
        let (arranged, loops, rejoiner, traced) = Default::default();
        Self { input, elements, fill, sign: 1, arranged, loops, rejoiner, traced }
    }

    /// Whether most of the ink runs clockwise when the input has these points.
    pub fn runs_clockwise(&mut self, points: &[Point]) -> Result<bool, Error> {
        self.read(points)?;
        self.arranged.arrange_for_removal()?;
        Ok(self.arranged.arrangement.signed_ink(self.fill) < 0.0)
    }

    /// The part of the input between two marks, when the input has these points.
    pub fn between(&self, [from, to]: [Mark; 2], points: &[Point]) -> Segment {
        let part = |element: u32, range| {
            let (degree, numbers) = self.elements[element as usize];
            let points = numbers.map(|number| points[number]);
            let (end, spliced) = (Joint::Input(element), false);
            Segment { points, range: [0.0, 1.0], source: element, end, spliced, degree }.part(range)
        };
        if from.element == to.element {
            return part(from.element, [from.t, to.t]);
        }
        let mut line = part(from.element, [from.t, from.t]);
        (line.points[3], line.degree) = (part(to.element, [to.t, to.t]).points[0], Degree::Line);
        line
    }

    /// The true boundary.
    pub fn exact(&mut self, points: &[Point]) -> Result<&[Segment], Error> {
        self.read(points)?;
        self.trace(self.arranged.scale.repair_snap())?;
        Ok(&self.traced.segments)
    }

    /// The boundary without what is too small to keep apart from rounding.
    pub fn simplified(&mut self, points: &[Point], limits: &Limits) -> Result<Vec<Ring>, Error> {
        self.read(points)?;
        self.trace(limits.snap)?;
        put_in_order(&mut self.traced);
        let mut rings = Vec::new();
        for contour in &self.traced.contours {
            let edge = |&segment: &Segment| {
                let element = self.arranged.shape.elements[segment.source as usize];
                Edge { segment, marks: segment.range.map(|t| Mark { element, t }) }
            };
            let segments = self.traced.segments_of(contour);
            if let Some(is_counter) = is_counter(segments, self.sign, limits) {
                let edges = simplify(segments.iter().map(edge).collect(), limits);
                rings.push(Ring { edges, is_counter, move_to: contour.move_to });
            }
        }
        Ok(rings)
    }

    /// That of [`Self::simplified`].
    pub fn topology(&mut self, points: &[Point], limits: &Limits) -> Result<Topology, Error> {
        self.read(points)?;
        self.trace(limits.snap)?;
        let mut topology = Topology::default();
        let contours = self.traced.contours.iter().map(|contour| self.traced.segments_of(contour));
        for is_counter in contours.filter_map(|segments| is_counter(segments, self.sign, limits)) {
            topology[usize::from(is_counter)] += 1;
        }
        Ok(topology)
    }

    fn read(&mut self, points: &[Point]) -> Result<(), Error> {
        let path = self.input.through(points);
        self.arranged.read(&[path.elements()], OpenContours::SetAside, Units::Font)
    }

    fn trace(&mut self, snap: f64) -> Result<(), Error> {
        let mut traced = Ok(());
        for share in SNAP_SHARES {
            self.arranged.arrange_with_snap(share * snap)?;
            traced = self.loops.trace(&self.arranged.arrangement, self.fill, self.sign);
            if traced.is_ok() {
                break;
            }
        }
        traced.map_err(|near| Error::Unverified { near })?;
        let source = Source::of(&self.arranged);
        self.rejoiner.prepare(source, &self.loops.departures);
        self.traced.clear();
        for steps in self.loops.iter() {
            self.rejoiner.add_contour(source, steps, &mut self.traced);
        }
        Ok(())
    }
}
