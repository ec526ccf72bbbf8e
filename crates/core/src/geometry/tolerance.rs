//! Every tolerance of the engine, with its reason. Lengths are in font units.

/// Edges closer than this are not told apart. A gap this thin is lost when a renderer flattens the
/// curves on its two sides.
const CONTACT: f64 = 0.000_25;

/// Edges that stay in contact for longer than this share a stretch; a shorter contact is one point.
/// Tangent arcs of ordinary radius part sooner.
const CONTACT_LENGTH: f64 = 1.0;

/// The check takes points this close for one. Far above [`CONTACT`], so that an edge between two
/// vertices has room to part from its neighbours, and far below anything drawn on purpose.
const CHECK_SNAP: f64 = 0.002;

/// Removal takes points this close for one, which spares the result stubs and slivers.
const REPAIR_SNAP: f64 = 0.01;

/// A new segment shorter than this is a stub, and its ends become one point.
const STUB: f64 = 0.05;

/// How many times wider than a contact the snap distance of a removal is.
const SNAP_PER_CONTACT: f64 = REPAIR_SNAP / CONTACT;

/// A shared stretch shorter than this is a touch.
const SHORTEST_SEAM: f64 = 0.05;

/// The widest strip of fill that may change with free coordinates: inside the promised 0.25.
const FREE_FILL: f64 = 0.2;

/// The same in grid steps: two edges, each rounded by half a diagonal.
const GRID_FILL: f64 = 1.45;

/// The verifier's disc is a little narrower than the strip that may change, to make up for the gaps
/// between its probes. Late attempts widen it by this, to what plain rounding can need: √2 steps.
pub const FULL_TOLERANCE: f64 = 1.09;

/// The size of a speck, as a share of the strip of fill that may change.
pub const SPECK: f64 = 0.8;

/// The mean width of a hairline, as a share of the size of a speck.
pub const HAIRLINE: f64 = 1.0 / 16.0;

/// The widest snap distance that is tried, as a share of the strip of fill that may change.
pub const WIDEST_SNAP: f64 = 0.6;

/// The room left around the segments that are redrawn at one place of a large outline, in widths of
/// the strip of fill that may change.
pub const REDRAWN_MARGIN: f64 = 4.0;

/// The share of a counter that lies inside other contours. Where walls are thin, rounding or
/// interpolation pushes a little of it through.
pub const COUNTER_INSIDE: f64 = 0.98;

/// The least share of a contour's area that is taken for its counter where directions do not say
/// so. That of a very bold letter is larger.
pub const SMALLEST_COUNTER: f64 = 0.02;

/// A share of an area that is all of it, but for the error of its sum.
pub const WHOLE_AREA: f64 = 1.0 - 1e-6;

/// A drawing of this size may well be a glyph, and has the tolerances of one.
const ORDINARY_GLYPH: f64 = 200.0;

/// In a font, an outline smaller than this is made to be magnified, and counts as a drawing.
const SMALLEST_GLYPH: f64 = 8.0;

/// The size that a small drawing is taken to have in font units.
const TYPICAL_GLYPH: f64 = 512.0;

/// The contact distance of the curve toolkit, as a share of the size of the curves.
const TOOLKIT_CONTACT: f64 = 2e-11;

/// Curves that agree to the last digits over this share of that size coincide: tangent ones would
/// have parted by more.
const TOOLKIT_EXACT_STRETCH: f64 = 1e-5;

/// Toolkit contacts longer than this share of that size are shared stretches. Distinct cubics that
/// touch to the fourth order part sooner.
const TOOLKIT_CONTACT_LENGTH: f64 = 0.02;

/// The error of arithmetic on a coordinate, as a share of the largest coordinate.
pub const ARITHMETIC_NOISE: f64 = 64.0 * f64::EPSILON;

/// Curves that meet at a smaller sine than this may run along each other, so Newton's method is not
/// trusted with them.
pub const TRANSVERSAL_SINE: f64 = 0.02;

/// Newton's method doubles its digits with each step, so one this small is the last that matters.
pub const FINAL_STEP: f64 = 1e-9;

/// Parameters this close are one: two such extrema are a cusp.
pub const SAME_PARAMETER: f64 = 1e-7;

/// What the coordinates of an outline mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    /// Nothing is known of them.
    #[default]
    Drawing,
    /// A small outline is a small part of an em, and needs no finer tolerances than a large one.
    Font,
}

/// The size of an outline, from which its tolerances follow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scale {
    /// The longer side of the box around its points.
    pub extent: f64,
    /// Its largest coordinate, in magnitude.
    pub magnitude: f64,
    pub units: Units,
}

impl Scale {
    /// The length that stands for one font unit.
    pub fn unit(self) -> f64 {
        let full_size = if self.units == Units::Font { SMALLEST_GLYPH } else { ORDINARY_GLYPH };
        if self.extent >= full_size {
            return 1.0;
        }
        // The square leads from the proportion up to a whole unit without a step.
        let share = self.extent / ORDINARY_GLYPH;
        let unit = (self.extent / TYPICAL_GLYPH).max(share * share);
        // Far from the origin, coordinates are too coarse for finer tolerances.
        unit.max(1000.0 * self.noise() / CONTACT).min(1.0)
    }

    pub fn at_least(self, other: Self) -> Self {
        let magnitude = self.magnitude.max(other.magnitude);
        Self { extent: self.extent.max(other.extent), magnitude, ..self }
    }

    fn noise(self) -> f64 {
        (self.magnitude * ARITHMETIC_NOISE).max(f64::MIN_POSITIVE.sqrt().sqrt())
    }

    /// The widest strip of fill that removal may change.
    pub fn fill_tolerance(self, grid: Option<f64>) -> f64 {
        (FREE_FILL * self.unit()).max(GRID_FILL * grid.unwrap_or(0.0))
    }

    pub fn stub(self) -> f64 {
        STUB * self.unit()
    }

    /// The snap distance that removal starts from.
    pub fn repair_snap(self) -> f64 {
        REPAIR_SNAP * self.unit()
    }
}

/// The distances that one pass over an outline works with.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tolerance {
    /// Distances below this are arithmetic error.
    pub noise: f64,
    /// Edges closer than this are not told apart.
    pub contact: f64,
    /// A longer contact is a shared stretch.
    pub contact_length: f64,
    /// Points closer than this are one vertex.
    pub snap: f64,
    /// At least `snap`: how far to look, so that [`Self::is_borderline`] can tell.
    pub reach: f64,
    unit: f64,
}

impl Tolerance {
    /// For deciding whether an outline overlaps.
    pub fn check(scale: Scale) -> Self {
        Self { snap: CHECK_SNAP * scale.unit(), ..Self::repair(scale, scale.repair_snap()) }
    }

    /// For removal with the given snap distance.
    pub fn repair(scale: Scale, snap: f64) -> Self {
        let unit = scale.unit();
        let contact = snap / SNAP_PER_CONTACT;
        // Tangent arcs part quadratically: the root keeps the same radii on the same side.
        let contact_length = CONTACT_LENGTH * unit * (contact / (CONTACT * unit)).sqrt();
        Self { noise: scale.noise(), contact, contact_length, snap, reach: snap, unit }
    }

    /// For reporting intersections as exactly as the arithmetic allows.
    pub fn toolkit(scale: Scale) -> Self {
        let contact = (TOOLKIT_CONTACT * scale.extent).max(4.0 * scale.noise());
        let contact_length = TOOLKIT_CONTACT_LENGTH * scale.extent;
        let unit = scale.unit();
        let snap = SNAP_PER_CONTACT * contact;
        Self { noise: scale.noise(), contact, contact_length, snap, reach: snap, unit }
    }

    /// For the toolkit: a longer stretch with no gap beyond noise is shared.
    pub fn shortest_exact_stretch(&self) -> f64 {
        self.contact_length * (TOOLKIT_EXACT_STRETCH / TOOLKIT_CONTACT_LENGTH)
    }

    /// Whether the check and removal would not agree on merging points this far apart.
    #[inline]
    pub fn is_borderline(&self, distance: f64) -> bool {
        (distance > CHECK_SNAP * self.unit) & (distance <= self.reach)
    }

    /// A curve that turns back by less than this counts as monotone.
    pub fn overshoot(&self) -> f64 {
        self.contact / 16.0
    }

    /// A curve that strays less than this from its chord counts as straight.
    pub fn flatness(&self) -> f64 {
        self.contact / 4.0
    }

    /// Neighbours that open at least this wide cannot share a stretch.
    pub fn open_corner(&self) -> f64 {
        64.0 * self.reach
    }

    /// A point this far from other edges, along an axis, is certainly not in contact with them.
    pub fn clearance(&self) -> f64 {
        3.0 * self.contact
    }

    pub fn shortest_seam(&self) -> f64 {
        SHORTEST_SEAM * self.unit
    }
}
