//! An outline as the calls of a fontTools segment pen.

use kurbo::{PathEl, Point};

use super::outline::{Element, Outline, unclosed};

/// Points this close are one, as in Skia.
const SAME_POINT: f64 = 1.0 / 4096.0;

/// A method and its points. `None` ends a contour that has handles alone.
pub type Call = (&'static str, Vec<Option<(f64, f64)>>);

/// `None` if there is a conic.
pub fn calls(outline: &Outline) -> Option<Vec<Call>> {
    let plain = |element: &Element| match *element {
        Element::Plain(plain) => Some(plain),
        Element::Conic(..) => None,
    };
    let mut calls = Vec::new();
    for contour in outline.contours() {
        draw(&contour.iter().map(plain).collect::<Option<Vec<_>>>()?, &mut calls);
    }
    Some(calls)
}

fn draw(contour: &[PathEl], calls: &mut Vec<Call>) {
    let is_same = |a: Point, b: Point| a.distance(b) <= SAME_POINT;
    let mut segments: Vec<(&str, Vec<Point>)> = Vec::new();
    for &element in unclosed(contour) {
        if let PathEl::QuadTo(handle, end) = element
            && let Some(("qCurveTo", points)) = segments.last_mut()
            && matches!(points[..], [.., before, joint] if is_same(joint, before.midpoint(handle)))
        {
            points.pop();
            points.extend([handle, end]);
            continue;
        }
        let method = match element {
            PathEl::LineTo(_) => "lineTo",
            PathEl::QuadTo(..) => "qCurveTo",
            PathEl::CurveTo(..) => "curveTo",
            _ => "moveTo",
        };
        segments.push((method, Element::from(element).points().collect()));
    }
    let (start, is_closed) = (segments[0].1[0], contour.ends_with(&[PathEl::ClosePath]));
    // A pen would draw a closing line across the smallest gap.
    let end = segments.last_mut().and_then(|(_, points)| points.last_mut());
    if let Some(end) = end.filter(|end| is_closed && is_same(**end, start)) {
        *end = start;
    }
    let listed = |points: &[Point]| points.iter().map(|&at| Some(at.into())).collect::<Vec<_>>();
    if let [_, ("qCurveTo", points)] = &segments[..]
        && let [handles @ .., end] = &points[..]
        && is_closed
        && *end == start
        && is_same(start, handles[0].midpoint(handles[handles.len() - 1]))
    {
        calls.push(("qCurveTo", [listed(handles), vec![None]].concat()));
    } else {
        calls.extend(segments.iter().map(|(method, points)| (*method, listed(points))));
    }
    calls.push((if is_closed { "closePath" } else { "endPath" }, Vec::new()));
}
