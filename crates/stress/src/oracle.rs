//! Judges a result by scan lines, on kurbo's curves.

use std::f64::consts::TAU;

use kurbo::{Affine, BezPath, CubicBez, ParamCurve, ParamCurveExtrema, Point, Rect, Shape, Vec2};

use crate::contour::contours_of;

/// Evenly spread scan lines, in each of two directions.
const SCAN_LINES: usize = 40;
/// At most this many more pass beside the points of the result.
const LINES_AT_POINTS: usize = 40;
/// The lines on each side of a point on which an edge is looked for.
const NEAR_LINES: i32 = 64;
/// How far beside a corner a line passes that must cut it.
const BESIDE_A_CORNER: f64 = 1e-4;
/// Upright, and turned on its side.
const TURNS: [Affine; 2] = [Affine::IDENTITY, Affine::new([0.0, 1.0, -1.0, 0.0, 0.0, 0.0])];
const ROOT_ACCURACY: f64 = 1e-13;
/// Doubled ink thicker than this is an overlap.
const THINNEST_OVERLAP: f64 = 0.01;
/// A gap thinner than this is a seam if it runs on for [`SEAM_LENGTH`] across the scan lines.
const SEAM_WIDTH: f64 = 0.0001;
const SEAM_LENGTH: f64 = 2.0;

/// An outline, cut so that each part rises or falls.
pub struct Scanner {
    parts: Vec<CubicBez>,
}

impl Scanner {
    pub fn new(path: &BezPath) -> Self {
        let mut parts = Vec::new();
        for segment in contours_of(path).concat() {
            let (cubic, mut start) = (segment.to_cubic(), segment.start());
            for range in cubic.extrema_ranges() {
                let end = if range.end == 1.0 { segment.end() } else { cubic.eval(range.end) };
                parts.push(CubicBez { p0: start, p3: end, ..cubic.subsegment(range) });
                start = end;
            }
        }
        Self { parts }
    }

    /// Each crossing of the line at `y`, from the left, with the winding just after it.
    fn scan(&self, y: f64) -> Vec<(f64, i32)> {
        let crossing = |part: &CubicBez| {
            (part.eval(parameter_at(part, y)).x, if part.p0.y <= y { -1 } else { 1 })
        };
        let spanning = self.parts.iter().filter(|part| (part.p0.y <= y) != (part.p3.y <= y));
        let mut crossings: Vec<_> = spanning.map(crossing).collect();
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut winding = 0;
        for crossing in &mut crossings {
            winding += crossing.1;
            crossing.1 = winding;
        }
        crossings
    }

    pub fn winding(&self, point: Point) -> i32 {
        winding_at(&self.scan(point.y), point.x)
    }
}

/// Where a part that spans `y` reaches it: by secants, and by halving where those leave the bracket.
fn parameter_at(part: &CubicBez, y: f64) -> f64 {
    let (mut older, mut newer) = ((0.0, part.p0.y - y), (1.0, part.p3.y - y));
    let (mut below, mut above) = if part.p0.y <= y { (0.0, 1.0) } else { (1.0, 0.0) };
    for step in 0..200 {
        let secant = newer.0 - newer.1 * (newer.0 - older.0) / (newer.1 - older.1);
        if newer.1 == 0.0 || (secant - newer.0).abs() < ROOT_ACCURACY {
            break;
        }
        let trusted = step < 16 && (secant - below) * (secant - above) <= 0.0;
        let t = if trusted { secant } else { 0.5 * (below + above) };
        (older, newer) = (newer, (t, part.eval(t).y - y));
        (below, above) = if newer.1 <= 0.0 { (t, above) } else { (below, t) };
        if (above - below).abs() < ROOT_ACCURACY {
            break;
        }
    }
    newer.0
}

fn winding_at(crossings: &[(f64, i32)], x: f64) -> i32 {
    crossings.iter().take_while(|crossing| crossing.0 < x).last().map_or(0, |crossing| crossing.1)
}

/// Whether `holds` is true all over a disc.
fn all_over(centre: Point, diameter: f64, holds: impl Fn(Point) -> bool) -> bool {
    // Enough points on the rim to notice a thin wedge that runs into the disc.
    let rim = |step: u32| {
        centre + Vec2::from_angle(f64::from(step * 37 % 96) * TAU / 96.0) * diameter / 2.0
    };
    holds(centre) && (0..96).all(|step| holds(rim(step)) && holds(rim(step).midpoint(centre)))
}

/// The heights to scan at.
fn heights(bounds: Rect, result: &BezPath, offset: f64) -> Vec<f64> {
    let even = (0..SCAN_LINES)
        .map(|line| bounds.y0 + bounds.height() * (line as f64 + 0.618) / SCAN_LINES as f64);
    let points: Vec<_> =
        result.elements().iter().filter_map(|element| element.end_point()).collect();
    let beside = points
        .iter()
        .step_by(points.len() / LINES_AT_POINTS + 1)
        .zip([0.83, -0.83, 2.9, -2.9].iter().cycle());
    even.chain(beside.map(|(point, side)| point.y + side * offset)).collect()
}

/// Runs `test` upright and turned on its side, and gives the point that it finds.
fn both_ways(test: impl Fn(Affine) -> Option<Point>) -> Option<Point> {
    TURNS.into_iter().find_map(|turn| test(turn).map(|point| turn.inverse() * point))
}

/// The centre of a disc `tolerance` wide in which `after` does not fill what it should.
/// `is_ink` says so from the windings of the `inputs`.
pub fn wrong_fill(
    inputs: &[&BezPath],
    is_ink: impl Fn(&[i32]) -> bool,
    after: &BezPath,
    tolerance: f64,
) -> Option<Point> {
    both_ways(|turn| {
        let paths: Vec<_> = inputs.iter().chain([&after]).map(|&path| turn * path).collect();
        let scanners: Vec<_> = paths.iter().map(Scanner::new).collect();
        let differ =
            |windings: Vec<i32>| is_ink(&windings[..inputs.len()]) != (windings[inputs.len()] != 0);
        let differs =
            |point: Point| differ(scanners.iter().map(|scanner| scanner.winding(point)).collect());
        let drawn = paths.iter().filter(|path| !path.is_empty());
        let bounds = drawn.map(Shape::bounding_box).reduce(|a, b| a.union(b))?;
        heights(bounds, &paths[inputs.len()], tolerance).into_iter().find_map(|y| {
            let scans: Vec<_> = scanners.iter().map(|scanner| scanner.scan(y)).collect();
            let mut places: Vec<_> = scans.concat().iter().map(|crossing| crossing.0).collect();
            places.sort_by(f64::total_cmp);
            let wide = places.windows(2).filter(|pair| pair[1] - pair[0] > tolerance);
            wide.map(|pair| Point::new(0.5 * (pair[0] + pair[1]), y)).find(|&middle| {
                differ(scans.iter().map(|scan| winding_at(scan, middle.x)).collect())
                    && all_over(middle, tolerance, differs)
            })
        })
    })
}

/// The middle of a segment of `after` that has no edge of the ink of `before` within `reach`, across or
/// up. A stroke would draw it as a line or a dot.
pub fn stray_edge(
    before: &BezPath,
    is_ink: impl Fn(i32) -> bool,
    after: &BezPath,
    reach: f64,
) -> Option<Point> {
    let scanners = TURNS.map(|turn| (turn, Scanner::new(&(turn * before))));
    let has_edge_near = |scanner: &Scanner, point: Point, offset: f64| {
        let mut inside = false;
        scanner.scan(point.y + offset).into_iter().any(|(x, winding)| {
            std::mem::replace(&mut inside, is_ink(winding)) != inside
                && (x - point.x).abs() <= reach
        })
    };
    let is_stray = |point: &Point| {
        let lines = (0..=NEAR_LINES).flat_map(|line| [line, -line]);
        let even = lines.map(|line| reach * f64::from(line) / f64::from(NEAR_LINES));
        // A counter that is about to close fits between those.
        let corners = scanners.iter().flat_map(|(turn, scanner)| {
            scanner.parts.iter().map(move |part| part.p0.y - (*turn * *point).y)
        });
        let at_corners = corners.flat_map(|at| [at - BESIDE_A_CORNER, at + BESIDE_A_CORNER]);
        !even.chain(at_corners.filter(|offset| offset.abs() <= reach)).any(|offset| {
            scanners.iter().any(|(turn, scanner)| has_edge_near(scanner, *turn * *point, offset))
        })
    };
    let drawn =
        after.segments().filter(|segment| Shape::bounding_box(segment).size().max_side() > 0.0);
    drawn.map(|segment| segment.eval(0.5)).find(is_stray)
}

/// A point of doubled ink or of a seam. With `one_way`, ink that runs against the rest counts too.
pub fn overlap(path: &BezPath, one_way: bool) -> Option<Point> {
    thick_overlap(path, one_way.then_some(path), THINNEST_OVERLAP)
}

/// As [`overlap`], but ink counts only where it is wrong all over a disc of this diameter. It has to run the
/// way of the `model`'s ink, if there is one.
pub fn thick_overlap(path: &BezPath, model: Option<&BezPath>, thickness: f64) -> Option<Point> {
    let sign = model.map_or(0, |model| if model.area() < 0.0 { -1 } else { 1 });
    let wrong = |winding: i32| winding.abs() > 1 || winding * sign < 0;
    both_ways(|turn| {
        let path = turn * path;
        let scanner = Scanner::new(&path);
        let seams = |y: f64| {
            let scan = scanner.scan(y);
            let hairline = |run: &&[(f64, i32)]| {
                run[0].1 != 0 && run[2].1 != 0 && run[2].0 - run[1].0 < SEAM_WIDTH
            };
            let found = scan.windows(3).filter(hairline).map(|run| run[1].0);
            found.collect::<Vec<_>>()
        };
        heights(path.bounding_box(), &path, thickness).into_iter().find_map(|y| {
            let scan = scanner.scan(y);
            let suspects = scan.windows(2).filter(|pair| wrong(pair[0].1));
            let doubled = suspects
                .map(|pair| Point::new(0.5 * (pair[0].0 + pair[1].0), y))
                .find(|&middle| all_over(middle, thickness, |point| wrong(scanner.winding(point))));
            let runs_on = |x: &f64| {
                let near = |step: f64| {
                    seams(y + step * SEAM_LENGTH)
                        .iter()
                        .any(|other| (other - x).abs() < 2.0 * SEAM_LENGTH)
                };
                [-0.5, -0.25, 0.25, 0.5].into_iter().all(near)
            };
            let suspect = scan.windows(2).any(|pair| pair[1].0 - pair[0].0 < SEAM_WIDTH);
            doubled.or_else(|| {
                suspect.then(|| seams(y).into_iter().find(runs_on))?.map(|x| Point::new(x, y))
            })
        })
    })
}
