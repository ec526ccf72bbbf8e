//! The part of the design space in which one set of deltas applies.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/otvaroverview#algorithm-for-interpolation-of-instance-values>

/// A region's extent on one axis, in normalized coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub axis: usize,
    pub start: f64,
    pub peak: f64,
    pub end: f64,
}

#[derive(Clone, Debug)]
pub struct Region {
    /// Only for the axes that it depends on.
    pub spans: Vec<Span>,
}

impl Region {
    /// From the start, peak and end on each axis.
    pub fn new(axes: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let span = |(axis, [start, peak, end]): (usize, [f64; 3])| {
            let ignored = peak == 0.0 || start > peak || peak > end || (start < 0.0 && end > 0.0);
            (!ignored).then_some(Span { axis, start, peak, end })
        };
        Self { spans: axes.into_iter().enumerate().filter_map(span).collect() }
    }

    /// How much of the deltas applies at `location`.
    pub fn weight(&self, location: &[f64]) -> f64 {
        let mut weight = 1.0;
        for &Span { axis, start, peak, end } in &self.spans {
            match location[axis] {
                at if at == peak => {}
                at if at <= start || at >= end => return 0.0,
                at if at < peak => weight *= (at - start) / (peak - start),
                at => weight *= (end - at) / (end - peak),
            }
        }
        weight
    }
}
