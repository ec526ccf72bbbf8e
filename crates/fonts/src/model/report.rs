//! What a run found and did.

use std::path::PathBuf;
use std::time::Duration;

use kurbo::BezPath;
use overlap_core::OverlapKind;

use crate::{Error, Mode, Options};

/// One place where a glyph overlaps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong there.
    pub kind: OverlapKind,
    /// Where, in font units.
    pub position: kurbo::Point,
    /// Whether a component draws one of the edges.
    pub components: bool,
}

/// What became of a glyph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It has no overlap. It is listed only for its warnings.
    Clean,
    /// A check found overlaps.
    Overlapping,
    /// Its outline was rewritten.
    Changed,
    /// Its outline was rewritten, and some components became contours.
    Decomposed,
    /// Its overlaps went when the glyphs that it uses were changed.
    FixedInBase,
    /// Its components overlap, and the options say to keep them.
    KeptComponents,
    /// It overlaps, and carries the TrueType overlap flag.
    Flagged,
    /// It overlaps and stays as it was, for this reason.
    Left(String),
    /// It cannot be read, for this reason, and stays as it was.
    Unreadable(String),
    /// It is valid, but cannot be drawn faithfully, for this reason. It was not examined, and stays
    /// as it was.
    Unchecked(String),
    /// A check of the flags found that [`Mode::SetFlags`] would set or clear its overlap flag. The
    /// reason says which.
    WrongFlag(String),
    /// A check found no overlap, but removal would change the glyph for the direction or the fill
    /// rule that was asked for. The reason says which.
    WrongDirection(String),
}

/// A glyph as drawn, components included.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawings {
    /// The input.
    pub before: BezPath,
    /// The result, or in a check what removal would give. `None` if there is none.
    pub after: Option<BezPath>,
}

/// A glyph about which there is something to say.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlyphReport {
    /// The glyph's name.
    pub name: String,
    /// The layer, master or face, where the font has more than one.
    pub layer: Option<String>,
    /// In a variable font, the axis tags and user coordinates at which the findings hold. Axes at
    /// their default are left out.
    pub location: Option<Vec<(String, f64)>>,
    /// The file that holds this glyph alone, if there is one.
    pub file: Option<PathBuf>,
    /// What became of it.
    pub status: Status,
    /// The overlaps of the input.
    pub findings: Vec<Finding>,
    /// Open contours, dropped hints, and whatever else the user should know. Each is a cause,
    /// followed by a colon and the details if those differ from glyph to glyph.
    pub warnings: Vec<String>,
    /// Present if [`Options::keep_drawings`](crate::Options::keep_drawings) is set.
    pub drawings: Option<Box<Drawings>>,
}

/// The run that deals with a font's overlaps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Remedy {
    /// Plain removal.
    #[default]
    Remove,
    /// Removal with [`Options::per_master`](crate::Options::per_master): the font has masters.
    PerMaster,
    /// [`Mode::SetFlags`]: the font is a variable TrueType font.
    SetFlags,
    /// Removal once the font is static, or has its axes back: it has deltas in `gvar` but no axes.
    Instantiate,
}

/// The result of a run on one font.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FontReport {
    /// The font as the caller named it.
    pub path: PathBuf,
    /// How many glyphs were looked at, each layer counting once.
    pub glyph_count: usize,
    /// The glyphs about which there is something to say, in the font's order.
    pub glyphs: Vec<GlyphReport>,
    /// What concerns the whole font, such as a dropped table.
    pub warnings: Vec<String>,
    /// What to do about the overlaps that a check finds.
    pub remedy: Remedy,
    /// The designspace that named this font, if the caller did not.
    pub designspace: Option<PathBuf>,
    /// Where the result was saved, if not in place.
    pub output: Option<PathBuf>,
    /// How long the font took to open, process and save.
    pub elapsed: Duration,
    /// The bytes of a variable font's file before and after removal.
    pub sizes: Option<[u64; 2]>,
}

/// The result of [`run`](crate::run).
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The job that was done.
    pub mode: Mode,
    /// The fonts that were checked or saved, in the order given. A designspace gives one for each
    /// of its UFOs.
    pub fonts: Vec<FontReport>,
    /// What stopped the others.
    pub errors: Vec<Error>,
    /// As in [`Options::check_flags`].
    pub check_flags: bool,
    /// As in [`Options::allow_unchecked`].
    pub allow_unchecked: bool,
    /// As in [`Options::exit_zero`].
    pub exit_zero: bool,
}

impl Status {
    /// Whether the glyph fails a run by default: it needs a change that it did not get, or was not
    /// examined.
    pub fn fails(&self) -> bool {
        *self == Self::Overlapping || self.reason().is_some()
    }

    /// The cause of a fault, unless the findings say it all.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Left(reason)
            | Self::Unreadable(reason)
            | Self::Unchecked(reason)
            | Self::WrongFlag(reason)
            | Self::WrongDirection(reason) => Some(reason),
            _ => None,
        }
    }

    /// The name that the status has in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Clean => "clean",
            Self::Overlapping => "overlapping",
            Self::Changed => "changed",
            Self::Decomposed => "decomposed",
            Self::FixedInBase => "fixed-in-base",
            Self::KeptComponents => "kept-components",
            Self::Flagged => "flagged",
            Self::Left(_) => "left",
            Self::Unreadable(_) => "unreadable",
            Self::Unchecked(_) => "unchecked",
            Self::WrongFlag(_) => "wrong-flag",
            Self::WrongDirection(_) => "wrong-direction",
        }
    }
}

impl Finding {
    /// The name that the kind has in JSON.
    pub fn kind_name(&self) -> &'static str {
        match self.kind {
            OverlapKind::Crossing => "crossing",
            OverlapKind::SharedEdge => "shared-edge",
            OverlapKind::WoundTwice => "wound-twice",
            _ => "overlap",
        }
    }
}

impl Report {
    /// An empty report on a run with these options.
    pub fn new(options: &Options) -> Self {
        let &Options { mode, check_flags, allow_unchecked, exit_zero, .. } = options;
        Self { mode, check_flags, allow_unchecked, exit_zero, ..Self::default() }
    }

    /// Whether this status [fails](Status::fails), and the options do not accept it.
    pub fn rejects(&self, status: &Status) -> bool {
        status.fails() && !(self.allow_unchecked && matches!(status, Status::Unchecked(_)))
    }

    /// The command's exit status: 2 if there is an error, 1 if a glyph is
    /// [rejected](Self::rejects) and [`exit_zero`](Self::exit_zero) is not set, and otherwise 0.
    pub fn exit_status(&self) -> u8 {
        if !self.errors.is_empty() {
            return 2;
        }
        let mut glyphs = self.fonts.iter().flat_map(|font| &font.glyphs);
        (!self.exit_zero && glyphs.any(|glyph| self.rejects(&glyph.status))).into()
    }
}
