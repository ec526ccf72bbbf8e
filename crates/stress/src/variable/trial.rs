//! Runs the engine on one variable case and holds the result to every promise.

use std::panic::catch_unwind;

use fastrand::Rng;
use kurbo::{BezPath, PathEl, Point, Shape};
use overlap_core::{
    FillRule, VariableError, VariableOptions, VariablePath, remove_variable_overlaps,
};

use super::generate::{VariableCase, points_of};
use crate::oracle;
use crate::shapes::between;
use crate::trial::{Fault, is_ink, new_kind_of_curve};

/// The distance between two neighbouring 2.14 numbers.
const STEP: f64 = 1.0 / 16384.0;
const RANDOM_LOCATIONS: usize = 3;
/// Away from the default, an overlap thinner than half a unit is passed over. The engine measures
/// across one edge, where the oracle fits a disc, so it gets a little more.
const THINNEST_OVERLAP: f64 = 0.6;

pub enum Verdict {
    Unchanged,
    Cleaned {
        switches: bool,
    },
    /// The engine gave up, and said so.
    Left(VariableError),
    Wrong {
        fault: Fault,
        location: Vec<f64>,
        near: Point,
    },
}

pub fn trial(case: &VariableCase) -> Verdict {
    let result = match catch_unwind(|| remove_variable_overlaps(&case.path, &case.options)) {
        Ok(Ok(outcome)) => outcome.map(|outcome| outcome.path),
        Ok(Err(error)) => return Verdict::Left(error),
        Err(_) => return wrong(Fault::Panic, &[], Point::ZERO),
    };
    let rng = &mut Rng::with_seed(case.seed);
    let switches = result.as_ref().map_or(Vec::new(), |path| beside_switches(path, case, rng));
    let mut locations = vec![vec![0.0; case.options.ranges.len()]];
    locations.extend((0..RANDOM_LOCATIONS).map(|_| anywhere(case, rng)));
    // A corner of the space.
    let end = |range: &std::ops::RangeInclusive<f64>| if rng.bool() { *range.start() } else { 1.0 };
    locations.push(case.options.ranges.iter().map(end).collect());
    for location in locations.iter().chain(&switches) {
        if let Some((fault, near)) = fault_at(case, result.as_ref(), location) {
            return wrong(fault, location, near);
        }
    }
    let Some(result) = result else { return Verdict::Unchanged };
    let mut again = case.options.clone();
    again.fill_rule = FillRule::NonZero;
    let faults = [
        (Fault::CurveKind, new_kind_of_curve(case.path.default_path(), result.default_path())),
        (Fault::OffGrid, unstorable(&result, &case.options)),
        (Fault::Switches, (!case.options.switching && !switches.is_empty()).then_some(Point::ZERO)),
    ];
    if let Some((fault, near)) = faults.into_iter().find_map(|(fault, near)| Some((fault, near?))) {
        return wrong(fault, &[], near);
    }
    match catch_unwind(|| remove_variable_overlaps(&result, &again)) {
        Ok(Ok(None)) => Verdict::Cleaned { switches: !switches.is_empty() },
        Ok(_) => wrong(Fault::SecondRun, &[], Point::ZERO),
        Err(_) => wrong(Fault::Panic, &[], Point::ZERO),
    }
}

fn wrong(fault: Fault, location: &[f64], near: Point) -> Verdict {
    Verdict::Wrong { fault, location: location.into(), near }
}

fn anywhere(case: &VariableCase, rng: &mut Rng) -> Vec<f64> {
    let ranges = case.options.ranges.iter();
    ranges.map(|range| (between(rng, *range.start(), *range.end()) / STEP).round() * STEP).collect()
}

/// The two locations, one step apart, between which a region's weight jumps, for each such jump.
fn beside_switches(path: &VariablePath, case: &VariableCase, rng: &mut Rng) -> Vec<Vec<f64>> {
    let axes = 0..case.options.ranges.len();
    let mut locations = Vec::new();
    for (region, _) in path.variations() {
        // Somewhere in the region, on the other axes.
        let within = |(axis, at): (usize, f64)| match region.extent(axis) {
            [_, 0.0, _] => at,
            [start, _, end] => (between(rng, start, end) / STEP).round() * STEP,
        };
        let inside = anywhere(case, &mut Rng::with_seed(case.seed));
        let inside = Vec::from_iter(inside.into_iter().enumerate().map(within));
        for axis in axes.clone() {
            let [start, peak, end] = region.extent(axis);
            let sides = [(start, peak - STEP), (end, peak + STEP)].into_iter();
            for (_, beyond) in sides.filter(|&(edge, _)| edge == peak && peak != 0.0) {
                if case.options.ranges[axis].contains(&beyond) {
                    locations.extend([peak, beyond].map(|at| {
                        let mut location = inside.clone();
                        location[axis] = at;
                        location
                    }));
                }
            }
        }
    }
    locations.sort_by(|a, b| a.partial_cmp(b).expect("they are finite"));
    locations.dedup();
    locations
}

/// `result` is `None` if the engine saw no need for a change.
pub fn fault_at(
    case: &VariableCase,
    result: Option<&VariablePath>,
    location: &[f64],
) -> Option<(Fault, Point)> {
    let before = case.path.at(location);
    let is_default = location.iter().all(|at| *at == 0.0);
    let overlap = |path: &BezPath, model: Option<&BezPath>| match is_default {
        true => oracle::overlap(path, model.is_some()),
        false => oracle::thick_overlap(path, model, THINNEST_OVERLAP),
    };
    let Some(result) = result else { return Some((Fault::Missed, overlap(&before, None)?)) };
    let (after, tolerance) = (result.at(location), case.options.tolerance);
    let is_ink = |winding: i32| is_ink(case.options.fill_rule, winding);
    let fill = oracle::wrong_fill(&[&before], |windings| is_ink(windings[0]), &after, tolerance);
    let stray = || oracle::stray_edge(&before, is_ink, &after, 2.0 * tolerance);
    let winding = || {
        // Ink runs everywhere as it does at the default, if that has any.
        let model = Some(result.default_path()).filter(|default| default.area() != 0.0);
        let near = overlap(&after, model.or(Some(&after)))?;
        Some(overlap(&after, None).map_or((Fault::Direction, near), |at| (Fault::OverlapLeft, at)))
    };
    fill.map(|near| (Fault::Fill, near))
        .or_else(winding)
        .or_else(|| Some((Fault::StrayEdge, stray()?)))
}

/// A point that a font could not store: one off the integers that is not midway between its handles.
/// With few regions, deltas may be 16.16 numbers.
fn unstorable(path: &VariablePath, options: &VariableOptions) -> Option<Point> {
    let parts = if options.few_regions { 65_536.0 } else { 1.0 };
    let default = points_of(path.default_path());
    let mut tracks = vec![Vec::from_iter(default.iter().map(|point| point.to_vec2()))];
    tracks.extend(
        path.variations().map(|(_, deltas)| deltas.iter().map(|delta| *delta * parts).collect()),
    );
    let mut first = 0;
    let elements = path.default_path().elements();
    for contour in elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        let kinds = |element: &PathEl| match element {
            PathEl::ClosePath => &[][..],
            PathEl::QuadTo(..) => &[true, false],
            PathEl::CurveTo(..) => &[false; 3],
            _ => &[false],
        };
        let is_quadratic_handle = Vec::from_iter(contour.iter().flat_map(kinds).copied());
        // The last point is the first again.
        let count = is_quadratic_handle.len();
        for at in 0..count {
            let before = if at == 0 { count.saturating_sub(2) } else { at - 1 };
            let after = if at + 1 == count { 1 % count } else { at + 1 };
            let all = |holds: &dyn Fn(&[kurbo::Vec2]) -> bool| {
                tracks.iter().all(|track| holds(&track[first..]))
            };
            let is_implied = options.implied_points
                && is_quadratic_handle[before]
                && is_quadratic_handle[after]
                && all(&|track| track[before] + track[after] == 2.0 * track[at]);
            if !is_implied && !all(&|track| track[at].round() == track[at]) {
                return Some(default[first + at]);
            }
        }
        first += count;
    }
    None
}
