//! Erases outside open corners, as the compilers' `eraseOpenCorners` filter does.
//!
//! A designer may let two edges run past the corner that they form, and join their ends with a short
//! line. Outside the ink that makes a small loop, which is never exported:
//!
//! ```text
//!    __
//!    \/
//!    /\    ->    /\
//!   /__\        /__\
//! ```
//!
//! The conditions are those of Glyphs: <https://github.com/googlefonts/glyphsLib/pull/663>.

use kurbo::{CubicBez, Line, ParamCurve, ParamCurveExtrema, PathSeg, QuadBez};

use crate::model::outline::{Contour, Point, PointKind};

// How far an edge runs past the crossing, as a share of its parameter range.
/// Less than this is a touch, not a crossing.
const LEAST_OVERSHOOT: f64 = 0.001;
/// Each pair allows a corner: the smaller overshoot is under the first, the larger under the second.
const OVERSHOOT_LIMITS: [(f64, f64); 2] = [(0.5, 0.5), (0.3, 0.99)];

/// Two curves are halved until their pieces are this small, far below any grid.
const CROSSING_PRECISION: f64 = 1e-6;
/// Halvings spent on one pair of curves. Only curves that run along each other need more.
const MOST_HALVINGS: usize = 4096;
/// The error in the parameter at which a cubic meets a line: far below any grid.
const ROOT_PRECISION: f64 = 1e-14;
/// A crossing at the very end of a cubic counts, wherever rounding puts it.
const END_MARGIN: f64 = 1e-9;

/// A contour without its open corners.
#[derive(Clone, Debug, PartialEq)]
pub struct Erased {
    pub contour: Contour,
    /// For each point of `contour`, its index in the input if it survives, unmoved.
    pub sources: Vec<Option<usize>>,
    /// As `sources`, but a moved point counts too. A new corner is the start of the erased line.
    pub ancestors: Vec<Option<usize>>,
}

/// Erases the open corners of a closed contour. `None` if it has none.
pub fn erase(contour: &Contour) -> Option<Erased> {
    let mut edges = edges(contour)?;
    let count = edges.len();
    let mut previous: Vec<usize> = (0..count).map(|i| (i + count - 1) % count).collect();
    let mut next: Vec<usize> = (0..count).map(|i| (i + 1) % count).collect();
    let mut erased = vec![false; count];
    let mut left = count;

    // Compilers always take the first corner that is left, and one erasure can open up another.
    let mut pending: Vec<usize> = (0..count).rev().collect();
    while let Some(line) = pending.pop() {
        let (before, after) = (previous[line], next[line]);
        if left < 3 || erased[line] {
            continue;
        }
        let Some((t, u)) = open_corner(edges[before].curve, edges[line].curve, edges[after].curve)
        else {
            continue;
        };
        let whole = edges[before].curve;
        let shortened = with_start(whole.subsegment(0.0..t), whole.start());
        edges[before].reshape(shortened);
        let rest = edges[after].curve.subsegment(u..1.0);
        edges[after].reshape(with_start(rest, shortened.end()));
        edges[before].ends_at_corner = true;
        (next[before], previous[after], erased[line]) = (after, before, true);
        left -= 1;
        let mut neighbours = [previous[before], before, after, next[after]];
        neighbours.sort_unstable();
        pending.extend(neighbours.iter().rev().filter(|&&index| index < line));
    }
    if left == count {
        return None;
    }
    let kept: Vec<Edge> =
        edges.into_iter().zip(erased).filter_map(|(edge, gone)| (!gone).then_some(edge)).collect();
    Some(assemble(contour, &kept))
}

/// One segment, and the input points that it is made of.
struct Edge {
    curve: PathSeg,
    handles: [Option<usize>; 2],
    /// `None` for a point that is implied between two quadratic handles.
    end: Option<usize>,
    reshaped: bool,
    ends_at_corner: bool,
}

impl Edge {
    fn reshape(&mut self, curve: PathSeg) {
        (self.curve, self.reshaped) = (curve, true);
    }
}

/// The segments of a closed contour from its first on-curve point. `None` if the contour is open,
/// has no on-curve point or is malformed.
fn edges(contour: &Contour) -> Option<Vec<Edge>> {
    let points = &contour.points;
    if points.iter().any(|p| p.kind == PointKind::Move || !(p.x.is_finite() && p.y.is_finite())) {
        return None;
    }
    let first = points.iter().position(|point| point.kind != PointKind::OffCurve)?;
    let at = |index: usize| kurbo::Point::new(points[index].x, points[index].y);
    let mut edges = Vec::with_capacity(points.len());
    let mut push = |curve: PathSeg, handles, end| {
        edges.push(Edge { curve, handles, end, reshaped: false, ends_at_corner: false });
    };
    let (mut start, mut handles) = (at(first), Vec::new());
    for index in (first + 1..points.len()).chain(0..=first) {
        match (points[index].kind, handles.as_slice()) {
            (PointKind::OffCurve, _) => {
                handles.push(index);
                continue;
            }
            (_, []) => push(Line::new(start, at(index)).into(), [None; 2], Some(index)),
            (PointKind::Curve, &[a, b]) => {
                let cubic = CubicBez::new(start, at(a), at(b), at(index));
                push(cubic.into(), [Some(a), Some(b)], Some(index));
            }
            (PointKind::QCurve, run) | (PointKind::Curve, run @ [_]) => {
                for (position, &handle) in run.iter().enumerate() {
                    let following = run.get(position + 1);
                    let end = following.map_or(at(index), |&next| at(handle).midpoint(at(next)));
                    let quad = QuadBez::new(start, at(handle), end);
                    push(quad.into(), [Some(handle), None], following.is_none().then_some(index));
                    start = end;
                }
            }
            _ => return None,
        }
        start = at(index);
        handles.clear();
    }
    Some(edges)
}

fn assemble(input: &Contour, edges: &[Edge]) -> Erased {
    let mut points: Vec<(Point, Option<usize>)> = Vec::with_capacity(input.points.len());
    let point = |at: kurbo::Point, kind| Point { x: at.x, y: at.y, kind, smooth: false };
    for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
        let (handles, kind) = match edge.curve {
            PathSeg::Line(_) => (vec![], PointKind::Line),
            PathSeg::Quad(quad) => (vec![quad.p1], PointKind::QCurve),
            PathSeg::Cubic(cubic) => (vec![cubic.p1, cubic.p2], PointKind::Curve),
        };
        points.extend(handles.iter().map(|&at| point(at, PointKind::OffCurve)).zip(edge.handles));
        let end = point(edge.curve.end(), kind);
        match edge.end {
            Some(index) if edge.ends_at_corner => points.push((end, Some(index))),
            Some(index) => points.push((input.points[index], Some(index))),
            // It is no longer midway between its handles.
            None if edge.reshaped || next.reshaped => {
                points.push((Point { smooth: true, ..end }, None));
            }
            None => {}
        }
    }
    let start = points.iter().position(|(_, ancestor)| *ancestor == Some(0));
    let start = start.unwrap_or(points.len() - 1);
    points.rotate_left(start);
    let unmoved = |(point, ancestor): &(Point, Option<usize>)| {
        ancestor.filter(|&i| (input.points[i].x, input.points[i].y) == (point.x, point.y))
    };
    let sources = points.iter().map(unmoved).collect();
    let (points, ancestors) = points.into_iter().unzip();
    Erased { contour: Contour { points }, sources, ancestors }
}

fn with_start(curve: PathSeg, p0: kurbo::Point) -> PathSeg {
    match curve {
        PathSeg::Line(line) => Line { p0, ..line }.into(),
        PathSeg::Quad(quad) => QuadBez { p0, ..quad }.into(),
        PathSeg::Cubic(cubic) => CubicBez { p0, ..cubic }.into(),
    }
}

/// If `joint` closes an open corner, the parameters at which its neighbours cross.
fn open_corner(before: PathSeg, joint: PathSeg, after: PathSeg) -> Option<(f64, f64)> {
    let PathSeg::Line(joint) = joint else { return None };
    let on_the_right = |leaving: PathSeg| {
        let towards = match leaving {
            PathSeg::Line(line) => line.p1,
            PathSeg::Quad(quad) => quad.p1,
            PathSeg::Cubic(cubic) => cubic.p1,
        };
        (joint.p1 - joint.p0).cross(towards - joint.p0) < 0.0
    };
    if !(on_the_right(before.reverse()) && on_the_right(after)) {
        return None;
    }
    let (t, u) = first_crossing(before, after)?;
    let (smaller, larger) = ((1.0 - t).min(u), (1.0 - t).max(u));
    let allowed = OVERSHOOT_LIMITS.iter().any(|&(low, high)| smaller < low && larger < high);
    (allowed && smaller > LEAST_OVERSHOOT).then_some((t, u))
}

/// The one crossing that compilers look at: against a line, the first along the curve.
fn first_crossing(a: PathSeg, b: PathSeg) -> Option<(f64, f64)> {
    let along = |curve: PathSeg, line| {
        line_crossings(curve, line).into_iter().min_by(|one, other| one.0.total_cmp(&other.0))
    };
    match (a, b) {
        (_, PathSeg::Line(line)) => along(a, line),
        (PathSeg::Line(line), _) => along(b, line).map(|(u, t)| (t, u)),
        _ => first_curve_crossing(a, b),
    }
}

/// The parameters on `curve` and on `line`. For a cubic kurbo calls the system's trigonometry, whose
/// last digit differs from platform to platform.
fn line_crossings(curve: PathSeg, line: Line) -> Vec<(f64, f64)> {
    let PathSeg::Cubic(cubic) = curve else {
        #[allow(
            clippy::disallowed_methods,
            reason = "lines and quadratics need only a square root"
        )]
        let hits = curve.intersect_line(line);
        return hits.into_iter().map(|hit| (hit.segment_t, hit.line_t)).collect();
    };
    let direction = line.p1 - line.p0;
    let [a, b, c, d] =
        [cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(|p| direction.cross(p - line.p0));
    let side =
        polycool::Cubic::new([a, 3.0 * (b - a), 3.0 * (c - 2.0 * b + a), d - a + 3.0 * (b - c)]);
    let on_line = |t| (t, (cubic.eval(t) - line.p0).dot(direction) / direction.hypot2());
    let roots = side.roots_between(-END_MARGIN, 1.0 + END_MARGIN, ROOT_PRECISION);
    roots.into_iter().map(on_line).filter(|(_, u)| (0.0..=1.0).contains(u)).collect()
}

fn first_curve_crossing(a: PathSeg, b: PathSeg) -> Option<(f64, f64)> {
    // The pieces start at `t` and `u`, and span `step`.
    let mut pending = vec![(0.0, 0.0, 1.0)];
    for _ in 0..MOST_HALVINGS {
        let (t, u, step) = pending.pop()?;
        let one = a.subsegment(t..t + step).bounding_box();
        let other = b.subsegment(u..u + step).bounding_box();
        if !one.overlaps(other) {
            continue;
        }
        let half = step / 2.0;
        if one.union(other).size().max_side() < CROSSING_PRECISION {
            return Some((t + half, u + half));
        }
        let quarters = [(t + half, u + half), (t, u + half), (t + half, u), (t, u)];
        pending.extend(quarters.map(|(t, u)| (t, u, half)));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::PointKind::{Curve, Line, Move, OffCurve, QCurve};
    use super::*;

    fn contour(points: &[(i32, i32, PointKind)]) -> Contour {
        let point = |&(x, y, kind): &(i32, i32, PointKind)| Point {
            x: x.into(),
            y: y.into(),
            kind,
            smooth: false,
        };
        Contour { points: points.iter().map(point).collect() }
    }

    fn polygon(points: &[(i32, i32)]) -> Contour {
        contour(&points.iter().map(|&(x, y)| (x, y, Line)).collect::<Vec<_>>())
    }

    fn rounded(erased: &Erased) -> Vec<(i32, i32)> {
        erased.contour.points.iter().map(|p| (p.x.round() as i32, p.y.round() as i32)).collect()
    }

    const SPURRED: [(i32, i32); 5] = [(0, 0), (120, 0), (100, -20), (100, 100), (0, 100)];

    #[test]
    fn an_outside_corner_closes_where_its_edges_cross() {
        let erased = erase(&polygon(&SPURRED)).unwrap();
        assert_eq!(rounded(&erased), [(0, 0), (100, 0), (100, 100), (0, 100)]);
        assert_eq!(erased.sources, [Some(0), None, Some(3), Some(4)]);
        assert_eq!(erased.ancestors, [Some(0), Some(1), Some(3), Some(4)]);
        assert_eq!(erase(&erased.contour), None);
    }

    #[test]
    fn the_start_point_makes_no_difference() {
        for start in 0..SPURRED.len() {
            let mut points = SPURRED;
            points.rotate_left(start);
            let mut corners = rounded(&erase(&polygon(&points)).unwrap());
            corners.sort_unstable();
            assert_eq!(corners, [(0, 0), (0, 100), (100, 0), (100, 100)]);
        }
    }

    #[test]
    fn inside_corners_long_overshoots_and_open_contours_stay() {
        let mut inside = SPURRED;
        inside.reverse();
        assert_eq!(erase(&polygon(&inside)), None);
        assert_eq!(erase(&polygon(&[(0, 0), (300, 0), (100, -200), (100, 100), (0, 100)])), None);
        let mut open = polygon(&SPURRED);
        open.points[0].kind = Move;
        assert_eq!(erase(&open), None);
    }

    #[test]
    fn both_ends_of_one_edge_are_cut() {
        let points = [(0, 0), (120, 0), (100, -20), (100, 120), (120, 100), (0, 100)];
        let erased = erase(&polygon(&points)).unwrap();
        assert_eq!(rounded(&erased), [(0, 0), (100, 0), (100, 100), (0, 100)]);
    }

    #[test]
    fn cubics_are_cut_and_stay_cubic() {
        let erased = erase(&contour(&[
            (0, 0, Line),
            (40, 0, OffCurve),
            (80, 0, OffCurve),
            (120, 0, Curve),
            (100, -20, Line),
            (100, 20, OffCurve),
            (100, 60, OffCurve),
            (100, 100, Curve),
        ]))
        .unwrap();
        let expected = [(0, 0), (33, 0), (67, 0), (100, 0), (100, 33), (100, 67), (100, 100)];
        assert_eq!(rounded(&erased), expected);
        assert_eq!(erased.contour.points[3].kind, Curve);
    }

    #[test]
    fn a_cubic_meets_a_line_where_the_closed_formula_says() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut point = || kurbo::Point::new(1000.0 * random.f64(), 1000.0 * random.f64());
        let mut counts = [0; 4];
        for _ in 0..5000 {
            let curve = PathSeg::from(CubicBez::new(point(), point(), point(), point()));
            let line = kurbo::Line::new(point(), point());
            let (found, expected) = (line_crossings(curve, line), curve.intersect_line(line));
            assert_eq!(found.len(), expected.len(), "{curve:?} {line:?}");
            counts[found.len()] += 1;
            for (t, u) in found {
                assert!(curve.eval(t).distance(line.eval(u)) < 1e-8, "{curve:?} {line:?}");
            }
        }
        assert!(counts.iter().all(|&count| count > 0), "{counts:?}");
    }

    #[test]
    fn an_implied_point_beside_a_cut_is_written_out() {
        let erased = erase(&contour(&[
            (0, 50, Line),
            (0, 0, OffCurve),
            (80, 0, OffCurve),
            (120, 0, QCurve),
            (100, -20, Line),
            (100, 100, Line),
        ]))
        .unwrap();
        assert_eq!(rounded(&erased), [(0, 50), (0, 0), (40, 0), (70, 0), (100, 0), (100, 100)]);
        assert_eq!(erased.sources, [Some(0), Some(1), None, None, None, Some(5)]);
    }
}
