//! The points of the template at the place of each sample.
//!
//! They follow from what each slot draws there. A spare contour collapses onto a point of another.

use std::ops::Range;

use kurbo::Point;

use super::{Sample, Template};
use crate::geometry::shape::Degree;
use crate::variation::boundary::Tracer;
use crate::variation::tolerance::Limits;

/// The template's points, numbered: for each slot its handles, then its end.
#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    /// For each contour, its points.
    pub contours: Vec<Range<usize>>,
    /// For each point, the slot and how many more points that has: 0 if it is on the curve.
    pub points: Vec<(usize, usize)>,
}

impl Layout {
    /// The points before and after each point, in its contour.
    pub fn neighbours(&self) -> Vec<[usize; 2]> {
        let cycle = |range: &Range<usize>| {
            let (first, count) = (range.start, range.len());
            (0..count).map(move |at| [first + (at + count - 1) % count, first + (at + 1) % count])
        };
        self.contours.iter().flat_map(cycle).collect()
    }

    pub fn is_on_curve(&self, point: usize) -> bool {
        self.points[point].1 == 0
    }
}

pub struct Placements {
    pub layout: Layout,
    /// For each sample, where the points belong.
    pub targets: Vec<Vec<Point>>,
    /// For each contour that is spare somewhere, the point on which it rests there.
    pub rests: Vec<Option<usize>>,
}

impl Template {
    pub fn place(&mut self, tracer: &Tracer, limits: &Limits) -> Placements {
        for number in 0..self.samples.len() {
            if self.settle(number, tracer, limits) {
                self.bend_slots(number);
            }
        }
        let layout = self.layout();
        let rests =
            Vec::from_iter(layout.contours.iter().map(|contour| self.rest(contour, &layout)));
        let targets = |sample: &Sample| {
            let point = |index: usize| self.point(sample, layout.points[index]);
            let anywhere =
                || (0..layout.points.len()).filter(|&at| layout.is_on_curve(at)).find_map(point);
            let mut targets = Vec::with_capacity(layout.points.len());
            for (contour, rest) in layout.contours.iter().zip(&rests) {
                let rest = rest.and_then(point).or_else(anywhere).unwrap_or_default();
                targets.extend(contour.clone().map(|index| point(index).unwrap_or(rest)));
            }
            targets
        };
        Placements { targets: self.samples.iter().map(targets).collect(), layout, rests }
    }

    /// A straight slot that has to lie along a curve gains its handles.
    fn bend_slots(&mut self, sample: usize) {
        for (degree, share) in self.degrees.iter_mut().zip(&self.samples[sample].shares) {
            if let Some(share) =
                share.as_ref().filter(|share| share.is_bent && *degree == Degree::Line)
            {
                *degree = share.degree;
            }
        }
    }

    fn layout(&self) -> Layout {
        let mut layout = Layout::default();
        for contour in &self.contours {
            let first = layout.points.len();
            for &slot in &contour.slots {
                layout.points.extend((0..=self.degrees[slot] as usize).rev().map(|n| (slot, n)));
            }
            layout.contours.push(first..layout.points.len());
        }
        layout
    }

    /// `None` in a contour that is spare.
    fn point(&self, sample: &Sample, (slot, left): (usize, usize)) -> Option<Point> {
        sample.shares[slot].as_ref().map(|share| share.control_point(self.degrees[slot], left))
    }

    /// A point that is on the rim everywhere, for a contour that is not: the nearest that no crossing
    /// moves, if there is one.
    fn rest(&self, contour: &Range<usize>, layout: &Layout) -> Option<usize> {
        let first_in =
            |sample, contour: &Range<usize>| self.point(sample, layout.points[contour.start]);
        let lasts = |contour: &&Range<usize>| {
            self.samples.iter().all(|sample| first_in(sample, contour).is_some())
        };
        if lasts(&contour) {
            return None;
        }
        let (seen, own) =
            self.samples.iter().find_map(|sample| Some((sample, first_in(sample, contour)?)))?;
        let distance = |point: usize| {
            self.point(seen, layout.points[point]).map_or(0.0, |at| (at - own).hypot2())
        };
        let lasting = layout.contours.iter().filter(lasts).flat_map(Range::clone);
        let on_curve = lasting.filter(|&point| layout.is_on_curve(point));
        let mut points = Vec::from_iter(on_curve.map(|point| (distance(point), point)));
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_never_cut = |&&(_, point): &&(f64, usize)| {
            let slot = layout.points[point].0;
            self.samples
                .iter()
                .all(|sample| sample.edge(slot).is_some_and(|edge| !edge.segment.spliced))
        };
        points.iter().find(is_never_cut).or(points.first()).map(|&(_, point)| point)
    }
}
