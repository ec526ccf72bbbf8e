//! The tolerances of variable outlines. Plain lengths are in font units.

/// Away from the default, an overlap thinner than this is passed over.
pub const THINNEST_OVERLAP: f64 = 0.5;

/// A seam that is shorter than this does not show in a stroke, however thin or thick it is.
pub const LONGEST_HAIRLINE: f64 = 4.0;

/// Rounding alone moves two edges this far, so no tolerance can be finer.
pub const LEAST_TOLERANCE: f64 = 1.5;

pub const DEFAULT_TOLERANCE: f64 = 2.0;

/// Points that coincide can get their place from other deltas, whose sums then differ by less than this.
pub const SUM_NOISE: f64 = 1e-9;

/// Two ways to compute one point agree far better than this.
pub const SAME_POINT: f64 = 1e-6;

/// A point that stays this close to a point of the input, or to the middle of its handles, is that.
pub const SAME_TRACK: f64 = 0.05;

/// The distances of one attempt. Each is a share of the widest strip of fill that may change.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub tolerance: f64,
    /// Cracks and steps narrower than this are closed, so flush edges read as flush everywhere.
    pub snap: f64,
    /// A cut segment shorter than this collapses: rounding would give it any direction.
    pub stub: f64,
    /// A cut point this close to the line between its neighbours goes.
    pub straightness: f64,
    /// A new counter thinner than this is left out.
    pub sliver: f64,
    /// A point is not corrected for missing its place by less than this.
    pub slack: f64,
    /// Sharp gaps end where they are this wide, so that their sides do not cross when rounded.
    pub tip: f64,
    /// A borrowed boundary may stray by this share of what is allowed. The rest is for rounding.
    pub loan: f64,
}

impl Limits {
    /// What defeats one attempt is mostly a feature of about the size of a limit, so each differs.
    pub fn attempts(tolerance: f64) -> [Self; 4] {
        // Beyond this, a wider tolerance buys fewer regions, not a coarser outline.
        let unit = tolerance.min(4.0);
        [
            [0.3, 0.55, 0.25, 0.7, 0.4, 0.0, 0.85],
            [0.15, 0.35, 0.15, 0.55, 0.15, 0.3, 0.7],
            [0.42, 0.7, 0.1, 0.75, 0.0, 0.6, 0.7],
            [0.55, 0.6, 0.3, 0.8, 0.25, 0.45, 0.7],
        ]
        .map(|[snap, stub, straightness, sliver, slack, tip, loan]| Self {
            tolerance,
            snap: snap * unit,
            stub: stub * unit,
            straightness: straightness * unit,
            sliver: sliver * unit,
            slack: slack * tolerance,
            tip: tip * unit,
            loan,
        })
    }

    /// Only the first attempt keeps sharp tips.
    pub fn is_retry(&self) -> bool {
        self.tip > 0.0
    }

    /// How far an edge may be from the true one where it is looked at. The rest of the tolerance
    /// is for the places between those.
    pub fn distance(&self) -> f64 {
        0.8 * self.tolerance
    }

    /// The diameter of a disc that does not fit into what may be left out.
    pub fn speck(&self) -> f64 {
        0.85 * self.tolerance
    }

    /// How far the tip of a wedge may run on past the true one: it changes little fill, but a
    /// stroke shows it.
    pub fn tip_distance(&self) -> f64 {
        1.6 * self.tolerance
    }

    /// How much farther it may run on between the places that are looked at.
    pub fn tip_margin(&self) -> f64 {
        0.4 * self.tolerance
    }

    /// How far a point may move unseen past a kink of its true track, which it then misses by far less.
    pub fn blind_way(&self) -> f64 {
        3.0 * self.tolerance
    }

    /// A segment this close to another may stand in for it, and points this close round together.
    pub fn near(&self) -> f64 {
        1.5 * self.tolerance
    }
}
