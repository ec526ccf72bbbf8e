//! Holds a result against the input, one place at a time.

use std::collections::BTreeMap;

use kurbo::{BezPath, PathEl, Point};

use super::boundary::Tracer;
use super::check::fault_in;
use super::error::VariableError;
use super::options::VariableOptions;
use super::rim::Rim;
use super::space::path::VariablePath;
use super::space::region::{Place, Steps, location};
use super::space::sampling::{Cells, Random};
use super::tolerance::Limits;
use crate::geometry::curve::{Curve, max};
use crate::geometry::fill::Fill;
use crate::{Error, Options, same_fill_with};

/// Places between the masters, for each axis that moves anything, at which two fills are compared.
const FILL_SAMPLES: usize = 4;
/// Of the masters too, no more than this many.
const FILL_MASTERS: usize = 32;

/// The worst spot of a result at one place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flaw {
    /// Its distance from the true boundary, as a share of what is allowed.
    pub share: f64,
    pub overlaps: bool,
    pub near: Point,
}

impl Flaw {
    pub fn fails(&self) -> bool {
        self.overlaps || self.share > 1.0
    }

    /// Above 1 if it fails.
    pub fn badness(&self) -> f64 {
        if self.overlaps { max(self.share, 1.0 + self.share / 100.0) } else { self.share }
    }
}

/// What is known of one place.
struct Known {
    truth: Rim,
    /// The result that was looked at last. A new fit leaves much of the space as it was.
    last: Option<(Vec<Point>, Flaw)>,
}

pub struct Inspector<'a> {
    tracer: Tracer<'a>,
    known: BTreeMap<Place, Known>,
    /// The segments that have been looked at so far.
    pub work: usize,
}

impl<'a> Inspector<'a> {
    pub fn new(input: &'a VariablePath, fill: Fill, sign: i64) -> Self {
        let mut tracer = Tracer::new(input, fill);
        tracer.sign = sign;
        Self { tracer, known: BTreeMap::new(), work: 0 }
    }

    pub fn flaw(
        &mut self,
        result: &VariablePath,
        place: &[Steps],
        limits: &Limits,
    ) -> Result<Flaw, VariableError> {
        let points = result.points.at(&location(place));
        self.flaw_of(result, points, place, limits)
            .map_err(|error| VariableError::at_place(place, error))
    }

    /// The flaw that the result would have there with these points.
    pub fn flaw_of(
        &mut self,
        result: &VariablePath,
        points: Vec<Point>,
        place: &[Steps],
        limits: &Limits,
    ) -> Result<Flaw, Error> {
        if let Some((_, flaw)) = self.known(place)?.last.as_ref().filter(|last| last.0 == points) {
            return Ok(*flaw);
        }
        let flaw = self.examine(&result.through(&points), place, limits)?;
        self.known(place)?.last = Some((points, flaw));
        Ok(flaw)
    }

    pub fn examine(
        &mut self,
        path: &BezPath,
        place: &[Steps],
        limits: &Limits,
    ) -> Result<Flaw, Error> {
        self.work += path.elements().len();
        let deviation = rim_of(path).deviation(&self.known(place)?.truth, limits);
        let overlap = fault_in(path, place.iter().all(|at| *at == 0), self.tracer.sign)?;
        let near = overlap.filter(|_| deviation.share <= 1.0).unwrap_or(deviation.near);
        Ok(Flaw { share: deviation.share, overlaps: overlap.is_some(), near })
    }

    fn known(&mut self, place: &[Steps]) -> Result<&mut Known, Error> {
        if !self.known.contains_key(place) {
            let rim = self.tracer.exact(&self.tracer.input.points.at(&location(place)))?;
            let truth = Rim::new(rim.iter().map(|segment| segment.curve()));
            self.known.insert(place.into(), Known { truth, last: None });
        }
        Ok(self.known.get_mut(place).expect("it was just entered"))
    }
}

/// The closed contours of a result, all of which draw their way back to their start.
fn rim_of(path: &BezPath) -> Rim {
    let curve = |segment| match segment {
        kurbo::PathSeg::Line(line) => Curve::line(line.p0, line.p1),
        kurbo::PathSeg::Quad(quad) => Curve::quadratic(quad.p0, quad.p1, quad.p2),
        kurbo::PathSeg::Cubic(cubic) => Curve([cubic.p0, cubic.p1, cubic.p2, cubic.p3]),
    };
    let mut curves = Vec::with_capacity(path.elements().len());
    for contour in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        let all = || kurbo::segments(contour.iter().copied()).map(curve);
        let first = curves.len();
        curves.extend(all().filter(|curve| curve.0 != [curve.start(); 4]));
        // A contour that has collapsed must lie on the rim too.
        if curves.len() == first {
            curves.extend(all().next());
        }
    }
    Rim::new(curves.into_iter())
}

/// The masters of the input, and some places between them that no fit has seen.
pub fn fill_samples(
    input: &VariablePath,
    ranges: &[[Steps; 2]],
    random: &mut Random,
) -> Vec<Place> {
    let cells = Cells::new(input.regions(), ranges);
    let mut places = vec![vec![0; ranges.len()]];
    places.extend(cells.peaks.iter().take(FILL_MASTERS).cloned());
    places.extend(cells.anywhere(FILL_SAMPLES * cells.dimensions(), random));
    places
}

/// Compares by rays alone, so none of the tracing is trusted.
pub fn fills_alike_at(
    before: &VariablePath,
    after: &VariablePath,
    place: &[Steps],
    options: &VariableOptions,
) -> Result<bool, VariableError> {
    let at = location(place);
    let reading = Options::default().with_fill_rule(options.fill_rule).in_font_units();
    same_fill_with(&before.at(&at), &after.at(&at), options.tolerance, &reading)
        .map_err(|error| VariableError::at(&at, error))
}

pub fn fills_alike(
    before: &VariablePath,
    after: &VariablePath,
    options: &VariableOptions,
) -> Result<bool, VariableError> {
    let ranges = options.ranges_of(before.regions().chain(after.regions()));
    for place in fill_samples(before, &ranges, &mut Random(1)) {
        if !fills_alike_at(before, after, &place, options)? {
            return Ok(false);
        }
    }
    Ok(true)
}
