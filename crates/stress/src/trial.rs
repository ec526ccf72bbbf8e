//! Runs the engine on one case and holds the result to every promise.

use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use kurbo::{BezPath, PathEl, PathSeg, Point, Shape, Size};
use overlap_core::{FillRule, Options, Outcome, find_overlaps, remove_overlaps};

use crate::contour::{Contour, contours_of};
use crate::generate::Case;
use crate::oracle;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    Panic,
    Unverified,
    Fill,
    OverlapLeft,
    CheckFails,
    SecondRun,
    OffGrid,
    CurveKind,
    /// An edge lies far from the boundary of the ink.
    StrayEdge,
    /// A variable outline was called clean, and overlaps somewhere.
    Missed,
    /// A variable outline switches, though the options forbid it.
    Switches,
    /// Some ink of a variable outline runs against the rest.
    Direction,
}

/// The promise: 0.25 units per 1000, or the rounding error. Small drawings and tiny glyphs get
/// their share of it.
pub fn fill_tolerance(path: &BezPath, options: &Options) -> f64 {
    let size = path.control_box().size().max_side();
    let full_size = if options.font_units { 8.0 } else { 200.0 };
    let share = (size / 500.0).max((size / 200.0).powi(2));
    let free = if size < full_size { (0.25 * share).max(1e-6) } else { 0.25 };
    free.max(1.5 * options.grid.unwrap_or(0.0))
}

/// Returns the result, or the fault and where it is.
pub fn trial(case: &Case) -> Result<Outcome, (Fault, Point)> {
    timed_trial(case, &mut Duration::default())
}

/// Also tells how long the engine took.
pub fn timed_trial(case: &Case, time: &mut Duration) -> Result<Outcome, (Fault, Point)> {
    let Case { path, options, .. } = case;
    let fail_if = |fault, found: Option<Point>| found.map_or(Ok(()), |point| Err((fault, point)));
    let start = Instant::now();
    let outcome = catch_unwind(|| remove_overlaps(path, options));
    *time = start.elapsed();
    let outcome = match outcome {
        Ok(Ok(outcome)) => outcome,
        Ok(Err(overlap_core::Error::Unverified { near, .. })) => {
            return Err((Fault::Unverified, near));
        }
        Ok(Err(_)) => return Err((Fault::Unverified, Point::ZERO)),
        Err(_) => return Err((Fault::Panic, Point::ZERO)),
    };
    let result = &outcome.path;
    let is_ink = |windings: &[i32]| is_ink(options.fill_rule, windings[0]);
    fail_if(
        Fault::Fill,
        oracle::wrong_fill(&[path], is_ink, result, fill_tolerance(path, options)),
    )?;
    fail_if(Fault::OverlapLeft, oracle::overlap(result, outcome.changed))?;
    let left = find_overlaps(result, options).map_err(|_| (Fault::CheckFails, Point::ZERO))?;
    fail_if(Fault::CheckFails, left.first().map(|overlap| overlap.position))?;
    let again = remove_overlaps(result, &options.with_fill_rule(FillRule::NonZero));
    fail_if(Fault::SecondRun, again.map_or(true, |again| again.changed).then_some(Point::ZERO))?;
    fail_if(Fault::CurveKind, new_kind_of_curve(path, result))?;
    if outcome.changed && options.grid == Some(1.0) && !options.keep_input_points {
        fail_if(Fault::OffGrid, off_integers(result, options.implied_points))?;
    }
    Ok(outcome)
}

pub fn is_ink(rule: FillRule, winding: i32) -> bool {
    match rule {
        FillRule::EvenOdd => winding % 2 != 0,
        FillRule::Positive => winding > 0,
        _ => winding != 0,
    }
}

/// The end of a curve of a degree that the input does not have.
pub fn new_kind_of_curve(input: &BezPath, result: &BezPath) -> Option<Point> {
    let is_new_kind = |element: &&PathEl| {
        let same =
            |other: &PathEl| std::mem::discriminant(other) == std::mem::discriminant(*element);
        matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..))
            && !input.elements().iter().any(same)
    };
    result.elements().iter().find(is_new_kind).and_then(PathEl::end_point)
}

fn off_integers(path: &BezPath, implied_points: bool) -> Option<Point> {
    // A lone point passes through as it was.
    let draws = |contour: &Contour| {
        contour.iter().any(|segment| segment.bounding_box().size() != Size::ZERO)
    };
    for contour in contours_of(path).into_iter().filter(draws) {
        for (index, segment) in contour.iter().enumerate() {
            let stored = match (*segment, contour[(index + 1) % contour.len()]) {
                (PathSeg::Quad(quad), PathSeg::Quad(next))
                    if implied_points && quad.p1.midpoint(next.p1) == quad.p2 =>
                {
                    vec![quad.p1]
                }
                (PathSeg::Line(line), _) => vec![line.p1],
                (PathSeg::Quad(quad), _) => vec![quad.p1, quad.p2],
                (PathSeg::Cubic(cubic), _) => vec![cubic.p1, cubic.p2, cubic.p3],
            };
            if let Some(&point) = stored.iter().find(|point| point.round() != **point) {
                return Some(point);
            }
        }
    }
    None
}
