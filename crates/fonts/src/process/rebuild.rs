//! The engine's result as point contours, each point traced back to the one it was.

use std::f64::consts::PI;
use std::ops::Range;

use kurbo::{PathEl, Vec2};
use overlap_core::{Origin, Outcome, PointOrigin};

use super::drawing::Drawing;
use super::grid::Grid;
use crate::model::outline::{Contour, EditedContour, EditedPoint, Point, PointKind};

/// A smooth point with a new neighbour is a corner if the outline turns by more than this.
/// Rounded handles leave smooth points in real fonts off by a degree or two.
const SMOOTH_TURN: f64 = 3.0 * PI / 180.0;

/// How far float arithmetic may leave an implied point from the middle of its handles.
const MIDPOINT_NOISE: f64 = 1e-7;

/// `drawing` is the drawing of `contours`, and `outcome` what the engine made of it. The sources
/// in the result index `contours`. Those that do not fill keep their place among the others.
pub(super) fn rebuild(
    contours: &[Contour],
    drawing: &Drawing,
    outcome: &Outcome,
    grid: Option<Grid>,
) -> Vec<EditedContour> {
    let mut builder = Builder {
        contours,
        drawing,
        outcome,
        grid,
        named_points: vec![false; drawing.elements.len()],
        named_contours: vec![false; contours.len()],
    };
    // Untouched contours claim their points first: another contour may touch them there.
    let spans: Vec<_> = spans(outcome.path.elements())
        .map(|span| (builder.claim_if_untouched(&span), span))
        .collect();
    let mut passing = (0..contours.len()).filter(|&c| drawing.spans[c].is_empty()).peekable();
    let mut result = Vec::with_capacity(spans.len());
    for (is_untouched, span) in spans {
        let source = builder.source_of(&span);
        while let Some(index) = passing.next_if(|&index| index < source) {
            result.push(untouched(contours, index));
        }
        result.push(if is_untouched { untouched(contours, source) } else { builder.contour(span) });
    }
    result.extend(passing.map(|index| untouched(contours, index)));
    result
}

pub(super) fn untouched(contours: &[Contour], index: usize) -> EditedContour {
    let points = (0..).zip(&contours[index].points);
    EditedContour {
        points: points
            .map(|(i, &point)| EditedPoint { point, source: Some((index as u32, i)) })
            .collect(),
        source: Some(index),
        untouched: true,
    }
}

/// The elements of each contour, from `MoveTo` to `ClosePath`.
fn spans(elements: &[PathEl]) -> impl Iterator<Item = Range<usize>> {
    elements.split_inclusive(|element| matches!(element, PathEl::ClosePath)).scan(0, |end, span| {
        *end += span.len();
        Some(*end - span.len()..*end)
    })
}

struct Builder<'a> {
    contours: &'a [Contour],
    drawing: &'a Drawing,
    outcome: &'a Outcome,
    grid: Option<Grid>,
    /// By the input segment that ends on the point.
    named_points: Vec<bool>,
    named_contours: Vec<bool>,
}

/// Two consecutive segments of the result, by element index.
#[derive(Clone, Copy)]
struct Joint {
    arriving: usize,
    leaving: usize,
}

impl Builder<'_> {
    fn source_of(&self, span: &Range<usize>) -> usize {
        self.drawing.contour_of(self.outcome.origins[span.start].segment)
    }

    fn claim_if_untouched(&mut self, span: &Range<usize>) -> bool {
        let source = self.source_of(span);
        let input = self.drawing.spans[source].clone();
        let same = self.outcome.path.elements()[span.clone()]
            == self.drawing.path.elements()[input.clone()];
        if same {
            self.named_points[input].fill(true);
            self.named_contours[source] = true;
        }
        same
    }

    fn contour(&mut self, span: Range<usize>) -> EditedContour {
        let segments = span.start + 1..span.end - 1;
        let mut points = Vec::with_capacity(2 * segments.len());
        for arriving in segments.clone() {
            let leaving = if arriving + 1 < segments.end { arriving + 1 } else { segments.start };
            let end = self.push_handles(arriving, &mut points);
            if let Some(end) = self.end_point(end, Joint { arriving, leaving }) {
                points.push(end);
            }
        }
        rotate_to_start(&mut points);
        let source = self.source_of(&span);
        let is_first = !std::mem::replace(&mut self.named_contours[source], true);
        EditedContour { points, source: is_first.then_some(source), untouched: false }
    }

    /// Only the handles of a whole segment survive: cutting it moves them. Returns its end.
    #[inline(always)]
    fn push_handles(&self, element: usize, points: &mut Vec<EditedPoint>) -> Point {
        let Origin { segment, range, .. } = self.outcome.origins[element];
        let input = self.drawing.elements[segment];
        let whole = range == [0.0, 1.0] || range == [1.0, 0.0];
        let handle = |position, which: usize| EditedPoint {
            point: point_at(position, PointKind::OffCurve),
            source: input.handles[which].filter(|_| whole).map(|point| (input.contour, point)),
        };
        match self.outcome.path.elements()[element] {
            PathEl::QuadTo(only, end) => {
                points.push(handle(only, 0));
                point_at(end, PointKind::QCurve)
            }
            PathEl::CurveTo(first, second, end) => {
                let reversed = usize::from(range[0] > range[1]);
                points.extend([handle(first, reversed), handle(second, 1 - reversed)]);
                point_at(end, PointKind::Curve)
            }
            line => point_at(line.end_point().unwrap_or_default(), PointKind::Line),
        }
    }

    /// `None` if the point is implied.
    #[inline(always)]
    fn end_point(&mut self, mut point: Point, joint: Joint) -> Option<EditedPoint> {
        let PointOrigin::Input(element) = self.outcome.origins[joint.arriving].point else {
            let implied = self.is_off_grid(point) && self.is_midpoint(joint);
            return (!implied).then_some(EditedPoint { point, source: None });
        };
        let input = self.input_joint(element);
        let contour = self.drawing.contour_of(element);
        let index = self.drawing.elements[element].end;
        let stored = index.map(|index| self.contours[contour].points[index as usize]);
        // The engine lets any midpoint follow its handles, even off the grid, where it can only
        // be implied.
        if stored.is_none_or(|_| self.is_off_grid(point)) && self.is_midpoint(joint) {
            return None;
        }
        point.smooth = stored.is_none_or(|stored| stored.smooth) && self.stays_smooth(joint, input);
        let is_first = !std::mem::replace(&mut self.named_points[input.arriving], true);
        let source = index.filter(|_| is_first).map(|index| (contour as u32, index));
        Some(EditedPoint { point, source })
    }

    fn is_off_grid(&self, point: Point) -> bool {
        self.grid.is_some_and(|grid| grid.rounds_all && !grid.holds(point))
    }

    fn is_midpoint(&self, joint: Joint) -> bool {
        let elements = self.outcome.path.elements();
        match (elements[joint.arriving], elements[joint.leaving]) {
            (PathEl::QuadTo(before, point), PathEl::QuadTo(after, _)) => {
                before.midpoint(after).distance_squared(point) <= MIDPOINT_NOISE * MIDPOINT_NOISE
            }
            _ => false,
        }
    }

    /// The input segments on both sides of the point that `element` ends on.
    fn input_joint(&self, element: usize) -> Joint {
        let span = &self.drawing.spans[self.drawing.contour_of(element)];
        let (first, last) = (span.start + 1, span.end - 2);
        if (first..last).contains(&element) {
            Joint { arriving: element, leaving: element + 1 }
        } else {
            Joint { arriving: last, leaving: first }
        }
    }

    fn stays_smooth(&self, joint: Joint, input: Joint) -> bool {
        let sides = [joint.arriving, joint.leaving].map(|side| self.outcome.origins[side].segment);
        if sides == [input.arriving, input.leaving] || sides == [input.leaving, input.arriving] {
            return true;
        }
        let [arriving, leaving] = [joint.arriving, joint.leaving]
            .map(|side| self.outcome.path.get_seg(side).map(|segment| segment.to_cubic()));
        let (Some(arriving), Some(leaving)) = (arriving, leaving) else { return false };
        let back = heading(arriving.p3, [arriving.p2, arriving.p1, arriving.p0]);
        let on = heading(leaving.p0, [leaving.p1, leaving.p2, leaving.p3]);
        // The angle stands in for its tangent: `atan2` may differ between platforms.
        back.cross(on).abs() < -back.dot(on) * SMOOTH_TURN
    }
}

/// Towards the first of `controls` that is not on `from`.
fn heading(from: kurbo::Point, controls: [kurbo::Point; 3]) -> Vec2 {
    controls.into_iter().find(|&control| control != from).map_or(Vec2::ZERO, |to| to - from)
}

fn point_at(position: kurbo::Point, kind: PointKind) -> Point {
    // Adding zero turns -0 into 0.
    Point { x: position.x + 0.0, y: position.y + 0.0, kind, smooth: false }
}

/// The points were listed segment by segment, which puts the start last. A contour that was stored
/// from one of the handles before its start begins there again.
fn rotate_to_start(points: &mut [EditedPoint]) {
    let Some((start, before)) = points.split_last().filter(|(start, _)| start.point.is_on_curve())
    else {
        return;
    };
    let stored_first = start.source.map(|(contour, _)| (contour, 0));
    let mut handles = before.iter().rev().take_while(|handle| !handle.point.is_on_curve());
    let back = handles.position(|handle| handle.source.is_some() && handle.source == stored_first);
    points.rotate_right(back.map_or(1, |back| back + 2));
}
