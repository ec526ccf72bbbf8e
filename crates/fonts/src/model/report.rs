//! What a run found and did.

use std::path::PathBuf;
use std::time::Duration;

use kurbo::BezPath;
use overlap_core::OverlapKind;

use crate::{Error, Mode};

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
    /// Open contours, dropped hints, and whatever else the user should know.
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
    /// Removal from static instances: the font is variable and has no overlap flags.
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
}

impl Status {
    /// Whether the glyph fails the run: it has an overlap that nobody asked to keep, or is unread.
    pub fn fails(&self) -> bool {
        matches!(self, Self::Overlapping | Self::Left(_) | Self::Unreadable(_))
    }

    /// Why the glyph stays as it was, if that is a fault.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Left(reason) | Self::Unreadable(reason) => Some(reason),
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
    /// The command's exit status: 2 if there is an error, 1 if a glyph [fails](Status::fails), and
    /// otherwise 0.
    pub fn exit_status(&self) -> u8 {
        let mut glyphs = self.fonts.iter().flat_map(|font| &font.glyphs);
        if self.errors.is_empty() { glyphs.any(|glyph| glyph.status.fails()).into() } else { 2 }
    }
}
