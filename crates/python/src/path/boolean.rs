//! The engine's operations on what outlines fill. Open contours are closed first.

use std::panic::catch_unwind;

use kurbo::{Affine, BezPath, PathEl, Point, Shape};
use overlap_core::{
    Containment, Direction, Error, FillRule, MAX_COORDINATE, Operation, Options, boolean,
    contains_point,
};

use super::measure::is_convex;
use super::outline::{Element, NOT_FINITE, Outline, contours_of, unclosed};

/// Conics become quadratics to this share of their size: eight to a quarter of a circle.
const CONIC_ERROR: f64 = 1e-5;

/// A drawing is magnified until its largest coordinate reaches this. The engine then keeps all
/// that it can, while the points that it merges are still tens of steps of single precision apart.
const WORKING_SIZE: f64 = 4096.0;

pub struct Area {
    pub outline: Outline,
    pub rule: FillRule,
    /// What the rule does not fill is filled.
    pub inverse: bool,
}

/// The contours of the result come largest first, and leave their closing lines to the close. As in
/// Skia, a lone convex contour that draws its own keeps it.
pub fn combine(
    areas: [Area; 2],
    operation: Operation,
    direction: Direction,
) -> Result<Area, String> {
    let (operation, swaps, inverse) = on_insides(operation, [areas[0].inverse, areas[1].inverse]);
    let magnitudes = areas[0].outline.magnitude().zip(areas[1].outline.magnitude());
    let scale = working_scale(magnitudes.map(|(a, b)| a.max(b)).ok_or(NOT_FINITE)?);
    let keeps_closing_line = areas[1].outline.elements().is_empty()
        && is_convex(&areas[0].outline)
        && draws_closing_line(&areas[0].outline);
    let mut operands =
        areas.map(|area| (Affine::scale(scale) * area.outline.filled(CONIC_ERROR), area.rule));
    if swaps {
        operands.reverse();
    }
    let result = catch_unwind(|| operate(operands, operation, direction))
        .map_err(|_| "internal error, please report it")?
        .map_err(|mut error| {
            if let Error::Unverified { near, .. } = &mut error {
                *near = Affine::scale(scale.recip()) * *near;
            }
            error.to_string()
        })?;
    let result = Affine::scale(scale.recip()) * result;
    let mut contours: Vec<_> = contours_of(&result).map(|it| (it.area().abs(), it)).collect();
    contours.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut outline = Outline::default();
    for (_, contour) in contours {
        outline.extend(match unclosed(contour) {
            [rest @ .., PathEl::LineTo(_)] if !keeps_closing_line => rest.iter().copied(),
            all => all.iter().copied(),
        });
        outline.push(PathEl::ClosePath);
    }
    Ok(Area { outline, rule: FillRule::NonZero, inverse })
}

/// A point on an edge is inside.
pub fn contains(outline: &Outline, rule: FillRule, point: Point) -> bool {
    outline.magnitude().is_some_and(|magnitude| {
        let scale = Affine::scale(working_scale(magnitude));
        // A point that is refused lies beyond every coordinate of the path.
        contains_point(&(scale * outline.filled(CONIC_ERROR)), scale * point, rule)
            .is_ok_and(|place| place != Containment::Outside)
    })
}

fn operate(
    mut operands: [(BezPath, FillRule); 2],
    operation: Operation,
    direction: Direction,
) -> Result<BezPath, Error> {
    let options = |rule| Options::default().with_fill_rule(rule).with_direction(direction);
    // The engine reads both by one rule, and what it returns fills alike under either.
    if operands[0].1 != operands[1].1 {
        for (path, rule) in operands.iter_mut().filter(|(_, rule)| *rule != FillRule::NonZero) {
            *path = boolean(path, &BezPath::new(), Operation::Union, &options(*rule))?.path;
            *rule = FillRule::NonZero;
        }
    }
    let [(a, rule), (b, _)] = operands;
    Ok(boolean(&a, &b, operation, &options(rule))?.path)
}

/// De Morgan's laws: the operation that has the same boundary on operands that are not inverse,
/// whether they change places for it, and whether its result is inverse.
fn on_insides(operation: Operation, [a, b]: [bool; 2]) -> (Operation, bool, bool) {
    let intersection = |a, b, inverse: bool| match (a, b) {
        (false, false) => (Operation::Intersection, false, inverse),
        (true, true) => (Operation::Union, false, !inverse),
        _ => (Operation::Difference, a, inverse),
    };
    match operation {
        Operation::Intersection => intersection(a, b, false),
        Operation::Difference => intersection(a, !b, false),
        Operation::Union => intersection(!a, !b, true),
        _ => (operation, false, a != b),
    }
}

/// A power of two, so that no coordinate loses a digit.
fn working_scale(magnitude: f64) -> f64 {
    let mut scale = 1.0;
    while magnitude > 0.0 && magnitude * scale < WORKING_SIZE {
        scale *= 2.0;
    }
    while magnitude * scale > MAX_COORDINATE {
        scale /= 2.0;
    }
    scale
}

fn draws_closing_line(outline: &Outline) -> bool {
    use Element::Plain;
    use PathEl::{ClosePath, LineTo, MoveTo};
    matches!(
        outline.elements(),
        [Plain(MoveTo(start)), .., Plain(LineTo(end)), Plain(ClosePath)] if start == end
    )
}
