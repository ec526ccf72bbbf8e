//! The contract between a format and the loop that all formats share.

use std::borrow::Cow;
use std::path::PathBuf;

use super::outline::{Edit, Glyph};

/// What a format can store, and how its glyphs are drawn.
#[derive(Clone, Copy, Debug)]
pub struct Conventions {
    /// The grid for new points when the user names none.
    pub grid: f64,
    /// Every stored coordinate is an integer, whatever grid the user names.
    pub integers_only: bool,
    /// The points that a decomposed component brings count as new, and so go on the grid.
    pub rounds_components: bool,
    /// Compilers reverse a mirrored component of a source; rasterizers do not reverse one.
    pub reverses_mirrored: bool,
    /// A glyph may hold contours and components at once, so decomposing can be partial.
    pub mixes_components: bool,
    pub units_per_em: f64,
}

impl Conventions {
    /// New points are stored to a thousandth of a unit, which is as fine as editors show.
    pub const fn ufo(units_per_em: f64) -> Self {
        Self {
            grid: 0.001,
            integers_only: false,
            rounds_components: true,
            reverses_mirrored: true,
            mixes_components: true,
            units_per_em,
        }
    }

    /// The grid that is used when the user asks for this one.
    pub fn grid_for(&self, requested: Option<f64>) -> f64 {
        let step = requested.unwrap_or(self.grid);
        if self.integers_only { step.round().max(1.0) } else { step }
    }
}

/// What may be done to a glyph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// Checked, counted, and changed if it overlaps.
    Editable,
    /// Only drawn through the glyphs that use it: never checked, counted or changed.
    Helper,
    /// Cannot be drawn faithfully, for this reason: left as it is, with the status `unchecked`. So
    /// are the glyphs that use it.
    Unsupported(String),
}

/// Why one glyph cannot be read or stored. The loop adds the font's and the glyph's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GlyphError(pub String);

/// A changed glyph in the format's stored form.
pub struct Encoded<T> {
    pub data: T,
    /// What had to be dropped, such as hints, in words for the user.
    pub dropped: Vec<String>,
}

/// Glyphs whose components refer to each other by index: a UFO layer, a face of a binary font, or
/// all the layers of a Glyphs source.
pub trait GlyphSet: Sync {
    /// The stored form of a changed glyph. It is made inside the parallel loop, so that a large
    /// font never holds all its outlines at once.
    type Stored: Send;

    fn conventions(&self) -> Conventions;

    fn glyph_count(&self) -> usize;

    /// The name that `--glyphs` matches and messages show. Layers of one glyph share it.
    fn name(&self, index: usize) -> Cow<'_, str>;

    /// The layer, master or face, where the font has more than one.
    fn layer(&self, _index: usize) -> Option<String> {
        None
    }

    /// The file that holds this glyph alone, if there is one.
    fn file(&self, _index: usize) -> Option<PathBuf> {
        None
    }

    fn role(&self, _index: usize) -> Role {
        Role::Editable
    }

    /// What in the font declares that its outlines are stroked, not filled, if anything does: a
    /// clause, such as "its PaintType is 2".
    fn says_stroked(&self) -> Option<String> {
        None
    }

    /// The largest scale at which something other than a component, such as a colour paint, draws
    /// the glyph. Above 1, a change must hold at that size too.
    fn magnification(&self, _index: usize) -> f64 {
        1.0
    }

    /// False only if the glyph certainly has no component. A format that can tell at a glance
    /// spares the loop a second reading of every plain glyph.
    fn may_have_components(&self, _index: usize) -> bool {
        true
    }

    /// Whether a change rounds all of the glyph even if no grid is named: its stored points are
    /// on the grid, though some of those that [`read`](Self::read) derives are not.
    fn rounds_whole(&self, _index: usize) -> bool {
        false
    }

    /// Whether the other components must go too if these do.
    fn decomposes_whole(&self, _index: usize, _decomposed: &[usize]) -> bool {
        false
    }

    /// The glyph as it is in the input. May be called more than once, from any thread.
    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError>;

    /// On an error the glyph stays as it was and is reported.
    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Self::Stored>, GlyphError>;
}
