//! The outline of a stroke, from kurbo's stroker. Like Skia's it is quadratic, and may overlap.

use kurbo::{BezPath, CubicBez, PathEl, PathSeg, Point, QuadBez, Shape, Stroke, StrokeOpts, dash};

use super::outline::{NOT_FINITE, Outline, contours_of, unclosed};

/// The error of an edge in units, which is kept between two shares of the width.
const EDGE_ERROR: f64 = 0.1;
const LEAST_WIDTH_SHARE: f64 = 0.0005;
const MOST_WIDTH_SHARE: f64 = 0.02;

/// A small curve, such as a cap, is held to this share of its chord instead.
const CURVE_ERROR: f64 = 0.001;

/// Single precision holds no less an error than this share of the largest coordinate.
const SMALLEST_EDGE_ERROR: f64 = 1e-6;

/// Conics become quadratics to this share of their size.
const CONIC_ERROR: f64 = 1e-5;

/// Lengths that differ by this share, and directions by this sine, are the same but for arithmetic.
const NOISE: f64 = 1e-9;

/// Skia gives up at the same number.
const MOST_DASHES: f64 = 1e6;

/// As in Skia, dashes that make no sense are ignored, and without a width they are all there is.
pub fn stroke(outline: &Outline, mut style: Stroke) -> Result<Outline, &'static str> {
    let magnitude = outline.magnitude().ok_or(NOT_FINITE)?;
    if !(style.width as f32).is_finite() || style.miter_limit.is_nan() {
        return Err("the width must be finite, and the miter limit a number");
    }
    style.miter_limit = style.miter_limit.max(0.0);
    let period: f64 = style.dash_pattern.iter().sum();
    let is_usable = period > 0.0 && (period + style.dash_offset).is_finite();
    if !is_usable || style.dash_pattern.iter().any(|&length| length < 0.0) {
        style.dash_pattern.clear();
    }
    let error = EDGE_ERROR
        .max(LEAST_WIDTH_SHARE * style.width)
        .min(MOST_WIDTH_SHARE * style.width)
        .max(SMALLEST_EDGE_ERROR * magnitude);
    let noise = NOISE * magnitude.max(style.width);
    let has_width = style.width > 0.0;
    let path = outline.with_quadratics(|conic| conic.within(CONIC_ERROR));
    // kurbo finds no length for some degenerate quadratics, which would end the dashes there.
    let mut path = raised(&path, |quad| has_width || !quad.perimeter(error).is_finite());
    let dashes_per_unit = style.dash_pattern.len() as f64 / 2.0 / period;
    if !style.dash_pattern.is_empty() && path.perimeter(error) * dashes_per_unit > MOST_DASHES {
        return Err("the stroke would have more than a million dashes");
    }
    if !has_width && style.dash_pattern.is_empty() {
        return Ok(outline.clone());
    }
    // Cut beforehand, a dash of no length has no direction, so its square is upright as in Skia.
    if !has_width || style.dash_pattern.contains(&0.0) {
        path = dashes(&path, &style, noise);
        style.dash_pattern.clear();
    }
    if !has_width {
        return Ok(path.into_iter().collect());
    }
    let mut result = Outline::default();
    for contour in contours_of(&path) {
        // Only on a closed contour must the first dash wait, for the last one to run into it.
        let options = StrokeOpts::default().stable_dash_order(unclosed(contour) == contour);
        // Most of the error is left for the quadratics.
        let edges = kurbo::stroke(contour.iter().copied(), &style, &options, error / 4.0);
        let corners = Corners::new(contour, style.width / 2.0, noise);
        contours_of(&edges).for_each(|edge| result.extend(redraw(edge, &corners, error)));
    }
    Ok(result)
}

/// With the quadratics for which `raises` holds as cubics.
fn raised(path: &BezPath, raises: impl Fn(QuadBez) -> bool) -> BezPath {
    let element = |(index, element): (usize, PathEl)| match path.get_seg(index) {
        Some(PathSeg::Quad(quad)) if raises(quad) => PathSeg::Cubic(quad.raise()).as_path_el(),
        _ => element,
    };
    path.iter().enumerate().map(element).collect()
}

/// A dash that is no longer than `noise` becomes a point.
fn dashes(path: &BezPath, style: &Stroke, noise: f64) -> BezPath {
    let all: BezPath = dash(path.iter(), style.dash_offset, &style.dash_pattern).collect();
    let tidy = |dash: &[PathEl]| match *dash {
        [PathEl::MoveTo(start), _, ..] if dash.perimeter(noise) <= noise => {
            vec![PathEl::MoveTo(start), PathEl::LineTo(start)]
        }
        _ => dash.to_vec(),
    };
    contours_of(&all).flat_map(tidy).collect()
}

/// The on-curve points of a contour, by x.
struct Corners {
    points: Vec<Point>,
    radius: f64,
    noise: f64,
}

impl Corners {
    fn new(contour: &[PathEl], radius: f64, noise: f64) -> Self {
        let mut points: Vec<Point> = contour.iter().filter_map(PathEl::end_point).collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        Self { points, radius, noise }
    }

    /// The corner whose inner side this line of a stroke cuts across. The edge must go through it
    /// instead, or segments that are short for the width leave a hole there.
    fn cut_by(&self, from: Point, to: Point) -> Option<Point> {
        let half_chord = from.distance(to) / 2.0;
        let depth = (self.radius.powi(2) - half_chord.powi(2)).sqrt();
        // The ink is on the left of an edge.
        let centre = from.midpoint(to) - depth * (to - from).normalize().turn_90();
        let reach = (self.noise * self.radius).sqrt();
        let first = self.points.partition_point(|point| point.x < centre.x - reach);
        let near = self.points[first..].iter().take_while(|point| point.x <= centre.x + reach);
        near.copied().find(|&point| {
            let is_on_rim = |end: Point| (end.distance(point) - self.radius).abs() <= self.noise;
            point.distance(centre) <= reach && is_on_rim(from) && is_on_rim(to)
        })
    }
}

/// One contour of kurbo's result: closed, quadratic, and with its inner corners mended.
fn redraw(edge: &[PathEl], corners: &Corners, error: f64) -> Vec<PathEl> {
    let Some((&PathEl::MoveTo(start), rest)) = unclosed(edge).split_first() else {
        return Vec::new();
    };
    let (mut result, mut at) = (vec![PathEl::MoveTo(start)], start);
    for &element in rest.iter().chain([&PathEl::LineTo(start)]) {
        match element {
            PathEl::LineTo(end) if at.distance(end) <= corners.noise => {}
            PathEl::LineTo(end) => {
                corners
                    .cut_by(at, end)
                    .into_iter()
                    .chain([end])
                    .for_each(|to| line(&mut result, to));
            }
            PathEl::CurveTo(first, second, end) => {
                let cubic = CubicBez::new(at, first, second, end);
                let error = (CURVE_ERROR * at.distance(end)).clamp(error / 32.0, error);
                let parts: Vec<_> = match cubic.approx_spline(error) {
                    Some(spline) => spline.to_quads().collect(),
                    None => cubic.to_quads(error).map(|(_, _, part)| part).collect(),
                };
                result.extend(parts.iter().map(|part| PathEl::QuadTo(part.p1, part.p2)));
            }
            other => result.push(other),
        }
        at = element.end_point().unwrap_or(at);
    }
    if let [_, PathEl::LineTo(next), .., before, PathEl::LineTo(_)] = result[..]
        && let Some(corner) = before.end_point().filter(|&from| is_straight(from, start, next))
    {
        result.pop();
        result[0] = PathEl::MoveTo(corner);
    }
    result.push(PathEl::ClosePath);
    result
}

/// Adds a line, or lengthens the last one if it goes straight on.
fn line(contour: &mut Vec<PathEl>, to: Point) {
    if let [.., before, PathEl::LineTo(joint)] = contour[..]
        && before.end_point().is_some_and(|from| is_straight(from, joint, to))
    {
        contour.pop();
    }
    contour.push(PathEl::LineTo(to));
}

fn is_straight(from: Point, joint: Point, to: Point) -> bool {
    ((joint - from).normalize() - (to - joint).normalize()).hypot() <= NOISE
}
