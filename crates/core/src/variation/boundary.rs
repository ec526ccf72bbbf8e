//! The boundary of an outline's ink at one location, as parts of its segments. Nothing is rounded.

use kurbo::{PathEl, Point, Vec2};

use super::space::path::VariablePath;
use super::tolerance::{Limits, SAME_POINT};
use crate::Error;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::geometry::curve::{Curve, length, max, min};
use crate::geometry::fill::{Fill, Winding};
use crate::geometry::shape::{Degree, Joint, OpenContours, Segment, Shape};
use crate::geometry::tolerance::Units;
use crate::trace::loops::Loops;
use crate::trace::output::put_in_order;
use crate::trace::rejoin::{Rejoiner, Source};

/// A snap distance can happen to leave the boundary open. These shares of it are tried in turn.
const SNAP_SHARES: [f64; 6] = [1.0, 0.83, 1.19, 0.61, 0.3, 0.02];

/// Sides that part more slowly than this make a sharp wedge.
const SHARP_SINE: f64 = 0.2;

/// Where along an edge a disc is tried.
const DISC_SHARES: [f64; 7] = [0.5, 0.35, 0.65, 0.2, 0.8, 0.07, 0.93];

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
    pub fn exact(&mut self, points: &[Point]) -> Result<Vec<Segment>, Error> {
        self.read(points)?;
        self.trace(self.arranged.scale.repair_snap())?;
        let contours = self.traced.contours.iter();
        Ok(contours.flat_map(|contour| self.traced.segments_of(contour)).copied().collect())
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
            let mut edges = Vec::from_iter(self.traced.segments_of(contour).iter().map(edge));
            let (area, perimeter) = area_and_perimeter(&edges);
            let is_counter = area * (self.sign as f64) < 0.0;
            let is_new = edges.iter().any(|edge| edge.segment.spliced);
            let least = if is_counter { limits.sliver } else { limits.snap };
            // The widest disc in a convex contour has between half this diameter and all of it.
            let width = 4.0 * area.abs() / perimeter;
            let is_thin = width < if is_counter { 2.0 * least } else { least };
            if is_new && is_thin && !holds_disc(&edges, area, limits.sliver) {
                continue;
            }
            blunt_tips(&mut edges, limits.tip);
            collapse_stubs(&mut edges, limits.stub);
            join_lines(&mut edges, limits.straightness);
            rings.push(Ring { edges, is_counter, move_to: contour.move_to });
        }
        Ok(rings)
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

fn area_and_perimeter(edges: &[Edge]) -> (f64, f64) {
    let curves = edges.iter().map(|edge| edge.segment.curve());
    curves.fold((0.0, 0.0), |(area, perimeter), curve| {
        let arc = (length(curve.chord()) + curve.polygon_length()) / 2.0;
        (area + curve.area_around(edges[0].start()), perimeter + arc)
    })
}

/// Whether a disc fits into a contour, beside one of its edges.
fn holds_disc(edges: &[Edge], area: f64, diameter: f64) -> bool {
    let curves = || edges.iter().map(|edge| edge.segment.curve());
    let mut spots = curves().flat_map(|curve| DISC_SHARES.map(|t| curve.at_with_derivative(t)));
    spots.any(|(point, tangent)| {
        let centre = point + tangent.turn_90() * (diameter / 2.0 / length(tangent)).copysign(area);
        curves().all(|other| nearest(&other, centre).1 > 0.49 * diameter)
    })
}

/// Moves the tip of each sharp wedge at a crossing back to where the wedge is `width` wide.
fn blunt_tips(edges: &mut [Edge], width: f64) {
    for index in (0..edges.len()).filter(|_| width > 0.0) {
        let next = (index + 1) % edges.len();
        if !edges[index].segment.spliced || next == index {
            continue;
        }
        let sides = [edges[index].segment.curve().part([1.0, 0.0]), edges[next].segment.curve()];
        let reach = min(length(sides[0].chord()), length(sides[1].chord()));
        // Both sides at one distance from the tip.
        let at = |distance: f64| {
            let first = distance / length(sides[0].chord());
            let point = sides[0].at(first);
            let (second, gap) = nearest(&sides[1], point);
            ([first, second], gap, length(point - sides[0].start()))
        };
        let (mut low, mut high) = (0.0, 0.9 * reach);
        for _ in 0..16 {
            let middle = (low + high) / 2.0;
            if at(middle).1 < width { low = middle } else { high = middle }
        }
        let ([first, second], gap, distance) = at(low);
        if gap < SHARP_SINE * distance && second < 1.0 {
            edges[index].trim([0.0, 1.0 - first]);
            edges[next].trim([second, 1.0]);
            // A straight side stays where it is.
            let tip = match [index, next].map(|side| edges[side].segment.degree == Degree::Line) {
                [true, false] => edges[index].end(),
                [false, true] => edges[next].start(),
                _ => edges[index].end().midpoint(edges[next].start()),
            };
            (edges[index].segment.points[3], edges[next].segment.points[0]) = (tip, tip);
        }
    }
}

fn collapse_stubs(edges: &mut Vec<Edge>, stub: f64) {
    let mut index = 0;
    while index < edges.len() && edges.len() > 2 {
        let count = edges.len();
        let (before, after) = ((index + count - 1) % count, (index + 1) % count);
        let segment = edges[index].segment;
        let is_cut = segment.spliced || edges[before].segment.spliced;
        if !is_cut || segment.curve().polygon_length() >= stub {
            index += 1;
            continue;
        }
        // A point of the input stays in preference to a crossing.
        let (point, end) = match edges[before].segment.end <= segment.end {
            true => (segment.points[0], edges[before].segment.end),
            false => (segment.points[3], segment.end),
        };
        let arriving = &mut edges[before].segment;
        (arriving.points[3], arriving.end, arriving.spliced) = (point, end, true);
        edges[after].segment.points[0] = point;
        edges.remove(index);
    }
}

fn join_lines(edges: &mut Vec<Edge>, straightness: f64) {
    let mut index = 0;
    while index < edges.len() && edges.len() > 3 {
        let next = (index + 1) % edges.len();
        let (first, second) = (edges[index], edges[next]);
        let (before, after) = (first.end() - first.start(), second.end() - second.start());
        let is_straight = first.segment.spliced
            && [first, second].iter().all(|edge| edge.segment.degree == Degree::Line)
            && before.dot(after) > 0.0
            && before.cross(after).abs() <= straightness * length(before + after);
        if is_straight {
            edges[next].segment.points[0] = first.start();
            edges[next].marks[0] = first.marks[0];
            edges.remove(index);
        } else {
            index += 1;
        }
    }
}

/// The parameter nearest to `point` on a gently bent curve, and the distance, which is never too small.
pub fn nearest(curve: &Curve, point: Point) -> (f64, f64) {
    const STARTS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
    let [start, first, second, end] = curve.0;
    let chord = end - start;
    // A straight curve whose parameter runs evenly.
    let is_even =
        |handle: Point, t: f64| (handle - start - t * chord).hypot2() < SAME_POINT * SAME_POINT;
    if is_even(first, 1.0 / 3.0) && is_even(second, 2.0 / 3.0) {
        let t = if chord == Vec2::ZERO {
            0.0
        } else {
            ((point - start).dot(chord) / chord.hypot2()).clamp(0.0, 1.0)
        };
        return (t, length(point - start - t * chord));
    }
    let offset = |t: f64| -> (f64, Vec2) { (t, point - curve.at(t)) };
    let closer = |a: (f64, Vec2), b: (f64, Vec2)| if b.1.hypot2() < a.1.hypot2() { b } else { a };
    let mut best = STARTS.into_iter().map(offset).fold(offset(0.0), closer);
    // The derivative may vanish at an end.
    let mut t = min(max(best.0, 0.02), 0.98);
    for _ in 0..5 {
        let (here, derivative) = curve.at_with_derivative(t);
        let step = (point - here).dot(derivative) / derivative.hypot2();
        best = closer(best, (t, point - here));
        if !step.is_finite() || step.abs() < 1e-4 {
            break;
        }
        t = min(max(t + min(max(step, -0.25), 0.25), 0.0), 1.0);
    }
    best = closer(best, offset(t));
    (best.0, length(best.1))
}
