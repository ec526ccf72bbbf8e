//! The deltas on the input's own regions.

use std::cmp::Reverse;

use kurbo::{Point, Vec2};

use super::tracks::Tracks;
use super::{Problem, rounded};
use crate::variation::space::path::VariablePoints;
use crate::variation::space::region::{Region, default_place};

impl Problem<'_> {
    /// Each region is rounded on what the earlier ones left at its peak, so errors do not add up. A
    /// point of the input with whole deltas keeps them.
    pub(super) fn base(&self, tracks: &Tracks, targets: &[Vec<Point>]) -> VariablePoints {
        let input = &self.input.points;
        let count = tracks.leader.len();
        let source = |point: usize| tracks.source[tracks.leader[point]];
        let goal = |sample: usize, point: usize| match source(point) {
            Some(source) => self.template.samples[sample].input[source],
            None => targets[sample][tracks.leader[point]],
        };
        let origin = self.sample(&default_place(self.ranges.len()));
        let at_origin = |point| rounded(goal(origin, point).to_vec2()).to_point();
        let mut points =
            VariablePoints { default: (0..count).map(at_origin).collect(), ..Default::default() };
        for (region, deltas) in &input.variations {
            let delta = |point| source(point).map_or(Vec2::ZERO, |source| deltas[source]);
            points.variations.insert(region.clone(), (0..count).map(delta).collect());
        }
        let mut regions = Vec::from_iter(input.variations.keys());
        regions.sort_by_key(|region| order(region));
        for region in regions {
            let peak = region.peak(self.ranges);
            let (sample, now) = (self.sample(&peak), points.at_place(&peak));
            let weight = region.weight_at(&peak);
            // A peak out of reach is fitted at the end of the axis, if it has much weight there.
            let gain = if weight >= 0.5 && !region.spans.is_empty() { 1.0 / weight } else { 0.0 };
            for (point, delta) in points.deltas_mut(region).iter_mut().enumerate() {
                let miss = goal(sample, point) - now[point];
                // Half a unit off is no reason to change a whole delta.
                let is_settled = delta.round() == *delta && miss.x.abs().max(miss.y.abs()) <= 0.5;
                if !is_settled {
                    *delta = rounded(*delta + gain * miss);
                }
            }
        }
        points
    }
}

/// Regions of few axes, and wide ones, apply at the peaks of the others, so they come first.
fn order(region: &Region) -> impl Ord + use<> {
    let width: i32 = region.spans.iter().map(|span| span.end - span.start).sum();
    (region.spans.len(), Reverse(width))
}
