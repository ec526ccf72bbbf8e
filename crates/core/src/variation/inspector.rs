//! Holds a result against the input, one place at a time.

use std::hash::{BuildHasher, Hasher};

use foldhash::HashMap;
use foldhash::quality::FixedState;
use kurbo::{BezPath, Point};

use super::check::fault_in;
use super::deviation::Deviation;
use super::drawing::without_collapsed_segments;
use super::error::VariableError;
use super::options::VariableOptions;
use super::rim::Rim;
use super::space::path::VariablePath;
use super::space::region::{Place, Steps, default_place, location};
use super::space::sampling::{Cells, Random};
use super::tolerance::Limits;
use super::truth::{Course, Truths};
use crate::geometry::curve::max;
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
    /// That of the true boundary.
    pub course: Course,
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

pub struct Inspector<'a> {
    truths: Truths<'a>,
    /// By place, a fingerprint of the points seen last. A new fit leaves much of the space as it was.
    seen: HashMap<Place, (u64, Flaw)>,
    rim: Rim,
    /// The segments that have been looked at so far.
    pub work: usize,
}

impl<'a> Inspector<'a> {
    pub fn new(input: &'a VariablePath, fill: Fill, sign: i64) -> Self {
        let truths = Truths::new(input, fill, sign);
        Self { truths, seen: HashMap::default(), rim: Rim::default(), work: 0 }
    }

    pub fn flaw(
        &mut self,
        result: &VariablePath,
        place: &[Steps],
        limits: &Limits,
    ) -> Result<Flaw, VariableError> {
        self.flaw_of(result, &result.points_at(place), place, limits)
            .map_err(|error| VariableError::at_place(place, error))
    }

    /// The flaw that the result would have there with these points.
    pub fn flaw_of(
        &mut self,
        result: &VariablePath,
        points: &[Point],
        place: &[Steps],
        limits: &Limits,
    ) -> Result<Flaw, Error> {
        let print = fingerprint(points);
        if let Some((_, flaw)) = self.seen.get(place).filter(|(last, _)| *last == print) {
            return Ok(*flaw);
        }
        self.work += result.path.elements().len();
        let path = without_collapsed_segments(result.through(points));
        let (Deviation { share, near }, course) =
            self.deviation(&path, place, limits, f64::INFINITY)?;
        let overlap = self.overlap(&path, place)?;
        let near = overlap.filter(|_| share <= 1.0).unwrap_or(near);
        let flaw = Flaw { share, overlaps: overlap.is_some(), near, course };
        self.seen.insert(place.into(), (print, flaw));
        Ok(flaw)
    }

    /// Whether a path is clean, and as true as a borrowed boundary has to be.
    pub fn accepts_loan(
        &mut self,
        path: &BezPath,
        place: &[Steps],
        limits: &Limits,
    ) -> Result<bool, Error> {
        self.work += path.elements().len();
        Ok(self.deviation(path, place, limits, limits.loan)?.0.share <= limits.loan
            && self.overlap(path, place)?.is_none())
    }

    fn deviation(
        &mut self,
        path: &BezPath,
        place: &[Steps],
        limits: &Limits,
        ceiling: f64,
    ) -> Result<(Deviation, Course), Error> {
        let truth = self.truths.at(place)?;
        self.rim.read(path);
        Ok((self.rim.deviation(&truth.rim, limits, ceiling), truth.course))
    }

    fn overlap(&self, path: &BezPath, place: &[Steps]) -> Result<Option<Point>, Error> {
        fault_in(path, place.iter().all(|at| *at == 0), self.truths.sign())
    }
}

fn fingerprint(points: &[Point]) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    for point in points {
        hasher.write_u128(u128::from(point.x.to_bits()) << 64 | u128::from(point.y.to_bits()));
    }
    hasher.finish()
}

/// The masters of the input, and some places between them that no fit has seen.
pub fn fill_samples(
    input: &VariablePath,
    ranges: &[[Steps; 2]],
    random: &mut Random,
) -> Vec<Place> {
    let cells = Cells::new(input.regions(), ranges);
    let mut places = vec![default_place(ranges.len())];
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
    let [before, after] = [before, after].map(|path| without_collapsed_segments(path.at(&at)));
    same_fill_with(&before, &after, options.tolerance, &reading)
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
