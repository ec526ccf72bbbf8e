//! The part of the design space in which one set of deltas applies.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/otvaroverview#algorithm-for-interpolation-of-instance-values>

use smallvec::SmallVec;

/// A normalized coordinate as a 2.14 number, so that equal places compare equal.
pub type Steps = i32;

/// The steps from the default to the end of an axis.
pub const END: Steps = 1 << 14;

/// One item for each axis. Most fonts have few, and then it needs no allocation.
pub type ByAxis<T> = SmallVec<[T; 4]>;

/// A location in [`Steps`].
pub type Place = ByAxis<Steps>;

pub fn default_place(axes: usize) -> Place {
    Place::from_elem(0, axes)
}

pub fn moved(place: &[Steps], axis: usize, to: Steps) -> Place {
    let mut place = Place::from_slice(place);
    place[axis] = to;
    place
}

/// The steps between two places, along the axes.
pub fn distance(a: &[Steps], b: &[Steps]) -> u32 {
    a.iter().zip(b).map(|(a, b)| a.abs_diff(*b)).sum()
}

pub fn steps(coordinate: f64) -> Steps {
    (coordinate.clamp(-2.0, 2.0) * f64::from(END)).round() as Steps
}

pub fn coordinate(steps: Steps) -> f64 {
    f64::from(steps) / f64::from(END)
}

pub fn location(place: &[Steps]) -> Vec<f64> {
    place.iter().copied().map(coordinate).collect()
}

/// A region's extent on one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub axis: usize,
    pub start: Steps,
    pub peak: Steps,
    pub end: Steps,
}

impl Span {
    /// At a coordinate in steps, which need not be whole.
    #[inline]
    pub fn weight(self, at: f64) -> f64 {
        let [start, peak, end] = [self.start, self.peak, self.end].map(f64::from);
        match at {
            _ if at == peak => 1.0,
            _ if at <= start || at >= end => 0.0,
            _ if at < peak => (at - start) / (peak - start),
            _ => (end - at) / (end - peak),
        }
    }

    /// The first place, going out from the default, after each jump of its weight.
    pub fn jumps(self) -> impl Iterator<Item = Steps> {
        let (inner, outer) =
            if self.peak > 0 { (self.start, self.end) } else { (self.end, self.start) };
        let on = (inner == self.peak).then_some(self.peak);
        let off = (outer == self.peak && outer.abs() < END).then_some(outer + outer.signum());
        on.into_iter().chain(off)
    }
}

/// The part of the design space in which one set of deltas applies, as in OpenType.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Region {
    /// Only for the axes that it depends on, in their order.
    pub(crate) spans: SmallVec<[Span; 2]>,
}

impl Region {
    /// From the start, peak and end on each axis, in normalized coordinates, which are rounded to
    /// 2.14 numbers. An axis is ignored where OpenType ignores it, as with a peak of 0.
    pub fn new(axes: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let span = |(axis, extent): (usize, [f64; 3])| {
            let [start, peak, end] = extent.map(steps);
            let ignored = peak == 0 || start > peak || peak > end || (start < 0 && end > 0);
            (!ignored).then_some(Span { axis, start, peak, end })
        };
        Self { spans: axes.into_iter().enumerate().filter_map(span).collect() }
    }

    /// The start, peak and end on an axis: zeros if it does not depend on that axis.
    pub fn extent(&self, axis: usize) -> [f64; 3] {
        let span = self.spans.iter().find(|span| span.axis == axis);
        span.map_or([0.0; 3], |span| [span.start, span.peak, span.end].map(coordinate))
    }

    /// How much of its deltas applies at a location. Axes that are left out are at their default.
    pub fn weight(&self, location: &[f64]) -> f64 {
        let steps_on = |axis: usize| location.get(axis).map_or(0.0, |at| at * f64::from(END));
        self.spans.iter().map(|span| span.weight(steps_on(span.axis))).product()
    }

    #[inline]
    pub(crate) fn weight_at(&self, place: &[Steps]) -> f64 {
        let steps_on = |axis: usize| place.get(axis).map_or(0.0, |&at| at.into());
        self.spans.iter().map(|span| span.weight(steps_on(span.axis))).product()
    }

    /// The place within `ranges` that is nearest to its peak.
    pub(crate) fn peak(&self, ranges: &[[Steps; 2]]) -> Place {
        let mut place = default_place(ranges.len());
        for span in self.spans.iter().filter(|span| span.axis < ranges.len()) {
            place[span.axis] = span.peak.clamp(ranges[span.axis][0], ranges[span.axis][1]);
        }
        place
    }
}
