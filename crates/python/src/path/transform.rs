//! An outline run backwards, or seen through a matrix.

use kurbo::{CubicBez, ParamCurve, PathEl, Point};

use super::outline::{Element, Outline};

/// By rows. The last one gives the depth by which a point is divided.
pub type Matrix = [[f32; 3]; 3];

/// A cubic in perspective is no cubic, so it is mapped in this many parts.
const CUBIC_PARTS: u8 = 8;

/// Each contour starts from what was its last point.
pub fn reversed(outline: &Outline) -> Outline {
    let mut result = Outline::default();
    for contour in outline.drawn_contours() {
        let ends: Vec<Point> = contour.iter().filter_map(|element| element.end()).collect();
        result.push(PathEl::MoveTo(ends[ends.len() - 1]));
        for (element, &end) in contour[1..ends.len()].iter().zip(&ends).rev() {
            result.push(match *element {
                Element::Conic(handle, _, weight) => Element::Conic(handle, end, weight),
                Element::Plain(PathEl::QuadTo(handle, _)) => PathEl::QuadTo(handle, end).into(),
                Element::Plain(PathEl::CurveTo(a, b, _)) => PathEl::CurveTo(b, a, end).into(),
                Element::Plain(_) => PathEl::LineTo(end).into(),
            });
        }
        result.extend(contour[ends.len()..].iter().copied());
    }
    result
}

/// The arithmetic has single precision, so that the digits are Skia's.
pub fn transformed(outline: &Outline, rows: Matrix) -> Result<Outline, &'static str> {
    let by_row = |row: usize, point: Point| {
        let [a, b, c] = rows[row];
        f64::from(a * point.x as f32 + b * point.y as f32 + c)
    };
    let depth = |point| by_row(2, point);
    let map = |point| Point::new(by_row(0, point) / depth(point), by_row(1, point) / depth(point));
    let reaches = |side: f64| outline.points().any(|point| side * depth(point) >= 0.0);
    if reaches(1.0) && reaches(-1.0) {
        return Err("the perspective puts a part of the path at infinity");
    }
    let is_affine = rows[2][..2] == [0.0; 2];
    let mut result = Outline::default();
    for (start, element) in outline.with_starts() {
        let conic = |handle, end, weight: f64| {
            let weight = weight * depth(handle).abs() / (depth(start) * depth(end)).sqrt();
            Element::Conic(handle, end, weight).map(map)
        };
        match element {
            _ if is_affine => result.push(element.map(map)),
            Element::Conic(handle, end, weight) => result.push(conic(handle, end, weight)),
            Element::Plain(PathEl::QuadTo(handle, end)) => result.push(conic(handle, end, 1.0)),
            Element::Plain(PathEl::CurveTo(first, second, end)) => {
                let at = |part: u8| f64::from(part) / f64::from(CUBIC_PARTS);
                let cubic = CubicBez::new(start, first, second, end);
                let parts = (0..CUBIC_PARTS).map(|part| cubic.subsegment(at(part)..at(part + 1)));
                result.extend(parts.map(|c| PathEl::CurveTo(map(c.p1), map(c.p2), map(c.p3))));
            }
            Element::Plain(_) => result.push(element.map(map)),
        }
    }
    Ok(result)
}
