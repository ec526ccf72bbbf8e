//! Writes a shape as a path, in the order and from the start points of the input.

use kurbo::{BezPath, PathEl};

use crate::geometry::shape::{Joint, Segment, Shape};
use crate::{Losses, Origin, Outcome, Overlap, PointOrigin};

const WHOLE: [f64; 2] = [0.0, 1.0];

struct Writer {
    elements: Vec<PathEl>,
    origins: Vec<Origin>,
}

impl Writer {
    fn with_capacity(capacity: usize) -> Self {
        Self { elements: Vec::with_capacity(capacity), origins: Vec::with_capacity(capacity) }
    }

    /// Copies elements whose numbers start at `offset`.
    fn copy(&mut self, elements: &[PathEl], offset: usize) {
        self.elements.extend_from_slice(elements);
        let mut move_to = offset;
        self.origins.extend((offset..).zip(elements).map(|(index, element)| {
            move_to = if matches!(element, PathEl::MoveTo(_)) { index } else { move_to };
            let own = if matches!(element, PathEl::ClosePath) { move_to } else { index };
            Origin { point: PointOrigin::Input(own), segment: own, range: WHOLE }
        }));
    }

    fn finish(self, changed: bool, overlaps: Vec<Overlap>) -> Outcome {
        let path = BezPath::from_vec(self.elements);
        Outcome { path, origins: self.origins, changed, overlaps, losses: Losses::default() }
    }
}

pub fn unchanged(path: &[PathEl]) -> Outcome {
    let mut writer = Writer::with_capacity(path.len());
    writer.copy(path, 0);
    writer.finish(false, Vec::new())
}

/// Sorts the contours, and turns each so that it starts where it should. This comes before the
/// check, which thus sees exactly what a later run will.
pub fn put_in_order(shape: &mut Shape) {
    let Shape { segments, contours, .. } = shape;
    for contour in contours.iter() {
        let segments = &mut segments[contour.segments.clone()];
        let last = (0..segments.len()).min_by_key(|&index| segments[index].end).unwrap_or(0);
        segments.rotate_left(last + 1);
    }
    contours.sort_by_key(|contour| (contour.move_to, segments[contour.segments.end - 1].end));
}

/// `path` supplies the contours that `input` set aside.
pub fn changed(result: &Shape, input: &Shape, path: &[PathEl], overlaps: Vec<Overlap>) -> Outcome {
    let element = |segment: u32| input.elements[segment as usize] as usize;
    let origin = |joint: Joint| match joint {
        Joint::Start(index) | Joint::Input(index) => PointOrigin::Input(index as usize),
        Joint::Crossing(a, b) => PointOrigin::Crossing(element(a), element(b)),
    };
    let mut writer = Writer::with_capacity(result.segments.len() + 2 * result.contours.len());
    let mut set_aside = input.set_aside.iter().peekable();
    for contour in &result.contours {
        let move_to = contour.move_to as usize;
        while let Some(range) = set_aside.next_if(|range| range.start < move_to) {
            writer.copy(&path[range.clone()], range.start);
        }
        let segments = result.segments_of(contour);
        let point = origin(segments[segments.len() - 1].end);
        let start = Origin { point, segment: move_to, range: WHOLE };
        writer.elements.push(PathEl::MoveTo(segments[0].points[0]));
        writer.origins.push(start);
        writer.elements.extend(segments.iter().map(Segment::element));
        writer.origins.extend(segments.iter().map(|segment| Origin {
            point: origin(segment.end),
            segment: element(segment.source),
            range: segment.range,
        }));
        writer.elements.push(PathEl::ClosePath);
        writer.origins.push(start);
    }
    set_aside.for_each(|range| writer.copy(&path[range.clone()], range.start));
    writer.finish(true, overlaps)
}
