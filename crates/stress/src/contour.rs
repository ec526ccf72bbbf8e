//! Contours as lists of segments, which are easier to bend than path elements.

use kurbo::{Affine, BezPath, CubicBez, Line, ParamCurve, PathEl, PathSeg, Point, QuadBez};

/// Closed by a line if it does not end where it starts.
pub type Contour = Vec<PathSeg>;

pub fn path_of(contours: &[Contour]) -> BezPath {
    let mut path = BezPath::new();
    for contour in contours.iter().filter(|contour| !contour.is_empty()) {
        path.move_to(contour[0].start());
        path.extend(contour.iter().map(PathSeg::as_path_el));
        path.close_path();
    }
    path
}

/// The closed contours of a path.
pub fn contours_of(path: &BezPath) -> Vec<Contour> {
    let subpaths = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    subpaths
        .filter(|elements| elements.last() == Some(&PathEl::ClosePath))
        .map(|elements| kurbo::segments(elements.iter().copied()).collect::<Contour>())
        .filter(|contour| !contour.is_empty())
        .collect()
}

pub fn reversed(contour: &Contour) -> Contour {
    contour.iter().rev().map(PathSeg::reverse).collect()
}

pub fn transformed(contour: &Contour, transform: Affine) -> Contour {
    contour.iter().map(|&segment| transform * segment).collect()
}

/// Moves each point once, so that the segments stay joined.
pub fn moved(contour: &Contour, mut shift: impl FnMut(Point) -> Point) -> Contour {
    let Some(first) = contour.first() else { return Vec::new() };
    let start = shift(first.start());
    let mut from = start;
    let move_segment = |(index, segment): (usize, &PathSeg)| {
        let closes = index + 1 == contour.len() && segment.end() == first.start();
        let to = if closes { start } else { shift(segment.end()) };
        let from = std::mem::replace(&mut from, to);
        match segment {
            PathSeg::Line(_) => Line::new(from, to).into(),
            PathSeg::Quad(quad) => QuadBez::new(from, shift(quad.p1), to).into(),
            PathSeg::Cubic(cubic) => {
                CubicBez::new(from, shift(cubic.p1), shift(cubic.p2), to).into()
            }
        }
    };
    contour.iter().enumerate().map(move_segment).collect()
}

pub fn rounded(contour: &Contour, step: f64) -> Contour {
    let steps = 1.0 / step;
    let round = |value: f64| {
        if step < 1.0 { (value * steps).round() / steps } else { (value / step).round() * step }
    };
    moved(contour, |point| Point::new(round(point.x), round(point.y)))
}

pub fn polygon(points: &[Point]) -> Contour {
    let side = |index: usize| Line::new(points[index], points[(index + 1) % points.len()]).into();
    (0..points.len()).map(side).collect()
}

/// Each cubic as two quadratics with an implied point between them, as compilers make them.
pub fn as_quadratics(contour: &Contour) -> Contour {
    let convert = |segment: &PathSeg| match *segment {
        PathSeg::Cubic(CubicBez { p0, p1, p2, p3 }) => {
            let (first, second) = (p0.lerp(p1, 0.75).round(), p3.lerp(p2, 0.75).round());
            let middle = first.midpoint(second);
            vec![QuadBez::new(p0, first, middle).into(), QuadBez::new(middle, second, p3).into()]
        }
        other => vec![other],
    };
    contour.iter().flat_map(convert).collect()
}
