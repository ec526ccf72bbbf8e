//! Writes a shape as a path, in the order and from the start points of the input.

use kurbo::{BezPath, PathEl};

use crate::shape::{Joint, Shape};
use crate::{Origin, Outcome, Overlap, PointOrigin};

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
        Outcome { path: BezPath::from_vec(self.elements), origins: self.origins, changed, overlaps }
    }
}

pub fn unchanged(path: &[PathEl]) -> Outcome {
    let mut writer = Writer::with_capacity(path.len());
    writer.copy(path, 0);
    writer.finish(false, Vec::new())
}

/// `path` supplies the contours that `input` set aside.
pub fn changed(result: &Shape, input: &Shape, path: &[PathEl], overlaps: Vec<Overlap>) -> Outcome {
    let start_of = |(index, contour): (usize, &crate::shape::Contour)| {
        let ends = result.segments_of(contour).iter().map(|segment| segment.end).zip(0..);
        let (joint, last): (Joint, usize) = ends.min().unwrap_or((Joint::Start(0), 0));
        (contour.move_to as usize, joint, index, last)
    };
    let mut order: Vec<_> = result.contours.iter().enumerate().map(start_of).collect();
    order.sort_unstable();

    let element = |segment: u32| input.elements[segment as usize] as usize;
    let origin = |joint: Joint| match joint {
        Joint::Start(index) | Joint::Input(index) => PointOrigin::Input(index as usize),
        Joint::Crossing(a, b) => PointOrigin::Crossing(element(a), element(b)),
    };
    let mut writer = Writer::with_capacity(result.segments.len() + 2 * order.len());
    let mut set_aside = input.set_aside.iter().peekable();
    for (move_to, joint, index, last) in order {
        while let Some(range) = set_aside.next_if(|range| range.start < move_to) {
            writer.copy(&path[range.clone()], range.start);
        }
        let segments = result.segments_of(&result.contours[index]);
        let start = Origin { point: origin(joint), segment: move_to, range: WHOLE };
        writer.elements.push(PathEl::MoveTo(segments[last].points[3]));
        writer.origins.push(start);
        for run in [&segments[last + 1..], &segments[..=last]] {
            writer.elements.extend(run.iter().map(|segment| segment.element()));
            writer.origins.extend(run.iter().map(|segment| Origin {
                point: origin(segment.end),
                segment: element(segment.source),
                range: segment.range,
            }));
        }
        writer.elements.push(PathEl::ClosePath);
        writer.origins.push(start);
    }
    set_aside.for_each(|range| writer.copy(&path[range.clone()], range.start));
    writer.finish(true, overlaps)
}
