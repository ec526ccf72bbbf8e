//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, ValueEnum, ValueHint};
use clap_complete::Shell;
use overlap_fonts::{Layers, Mode, Options};

use crate::words::plain;

pub const COMMAND: &str = "overlap-remove";

const SELECTION: &str = "What to process";
const OUTLINES: &str = "How to change it";
const VERDICT: &str = "What fails the run";
const MESSAGES: &str = "What to say";

/// Removes overlaps from fonts without changing their shapes. Works in place, like a formatter.
#[derive(Parser)]
#[command(
    name = COMMAND,
    bin_name = COMMAND,
    version,
    arg_required_else_help = true,
    after_help = "Exit status: 0 all clean; 1 glyphs overlap, were left or were not examined; 2 bad usage or unreadable input."
)]
pub struct Arguments {
    /// UFO, .ufoz, .designspace, .glyphs, .glyphspackage, TTF, OTF, WOFF, WOFF2 or collection
    #[arg(value_name = "FONT", required_unless_present = "completions", value_hint = ValueHint::AnyPath)]
    pub fonts: Vec<PathBuf>,

    /// Write there instead (a folder when there are several fonts)
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub output: Option<PathBuf>,

    /// Write nothing; list what the same command would change
    #[arg(long, conflicts_with = "output")]
    check: bool,

    /// TrueType: set and clear the overlap flags, and change no outline
    #[arg(long, conflicts_with_all = ["grid", "direction", "fix_directions", "drop_hinting", "keep_components", "tolerance", "no_switching"])]
    set_flags: bool,

    /// Use this many threads [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Print the completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<Shell>,

    /// Only these glyphs: names or globs, comma-separated
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = glyph_pattern, help_heading = SELECTION)]
    pub glyphs: Vec<String>,

    /// Not these glyphs: names or globs, comma-separated
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = glyph_pattern, help_heading = SELECTION)]
    pub exclude: Vec<String>,

    /// This layer of a source, instead of the default or exported ones; may be repeated
    #[arg(long, value_name = "NAME", help_heading = SELECTION)]
    pub layer: Vec<String>,

    /// Every layer of a source
    #[arg(long, conflicts_with = "layer", help_heading = SELECTION)]
    pub all_layers: bool,

    /// Never decompose; overlaps between components stay, and do not fail the run
    #[arg(long, help_heading = OUTLINES)]
    pub keep_components: bool,

    /// Round changed glyphs to this grid [default: 0.001 in a UFO, the font's own in Glyphs, 1 in a
    /// binary]
    #[arg(long, value_name = "UNITS", allow_negative_numbers = true, help_heading = OUTLINES)]
    pub grid: Option<f64>,

    /// How the input is read
    #[arg(long, value_name = "RULE", value_enum, default_value_t, help_heading = OUTLINES)]
    pub fill_rule: FillRule,

    /// The way outer contours run; ccw and cw also rewind clean glyphs
    #[arg(long, value_enum, default_value_t, help_heading = OUTLINES)]
    pub direction: Direction,

    /// In glyphs that overlap, first turn each contour by how it nests, which fills the holes where
    /// ink cancels
    #[arg(long, help_heading = OUTLINES)]
    pub fix_directions: bool,

    /// Drop the hints of every glyph, not just the changed ones
    #[arg(long, help_heading = OUTLINES)]
    pub drop_hinting: bool,

    /// Treat each master on its own, giving up interpolation
    #[arg(long, help_heading = OUTLINES)]
    pub per_master: bool,

    /// Variable fonts: the widest strip of fill that may change [default: 0.0015 em, at least 2
    /// units]
    #[arg(long, value_name = "UNITS", allow_negative_numbers = true, help_heading = OUTLINES)]
    pub tolerance: Option<f64>,

    /// Variable fonts: never let a glyph's points jump to another arrangement inside the design
    /// space; such glyphs are left
    #[arg(long, help_heading = OUTLINES)]
    pub no_switching: bool,

    /// Accept glyphs that cannot be examined
    #[arg(long, help_heading = VERDICT)]
    allow_unchecked: bool,

    /// Name the glyphs that overlap or were left, but exit with 0 unless there is an error
    #[arg(long, help_heading = VERDICT)]
    exit_zero: bool,

    /// Output for people, scripts or GitHub Actions
    #[arg(long, value_enum, default_value_t, help_heading = MESSAGES)]
    pub format: Format,

    /// Also write a page that shows each affected glyph before and after
    #[arg(long, value_name = "FILE.html", value_hint = ValueHint::FilePath, help_heading = MESSAGES)]
    pub report: Option<PathBuf>,

    /// Say only what fails the run
    #[arg(short, long, conflicts_with = "verbose", help_heading = MESSAGES)]
    pub quiet: bool,

    /// List every changed glyph, overlap and warning
    #[arg(short, long, help_heading = MESSAGES)]
    pub verbose: bool,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum FillRule {
    #[default]
    Nonzero,
    Evenodd,
    Positive,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Direction {
    #[default]
    Keep,
    Ccw,
    Cw,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Github,
}

/// An empty name is refused: it is usually an unset variable, and must not mean every glyph.
fn glyph_pattern(text: &str) -> Result<String, &'static str> {
    Some(text.trim()).filter(|name| !name.is_empty()).map(String::from).ok_or("a name is empty")
}

impl Arguments {
    /// Keeps `--report a.ttf b.ttf`, where the page's name was forgotten, from destroying a font.
    pub fn checked(self) -> Result<Self, clap::Error> {
        let Some(report) = &self.report else { return Ok(self) };
        let extension = report.extension().unwrap_or_default().to_ascii_lowercase();
        let is_page = (extension == "html" || extension == "htm") && !report.is_dir();
        if is_page && !self.fonts.iter().chain(&self.output).any(|font| font == report) {
            return Ok(self);
        }
        let message = format!("--report needs a .html file of its own, not '{}'", report.display());
        Err(Self::command().error(ErrorKind::ValueValidation, plain(&message)))
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        if self.check {
            options.mode = Mode::Check;
            options.check_flags = self.set_flags;
        } else if self.set_flags {
            options.mode = Mode::SetFlags;
        }
        if self.all_layers {
            options.layers = Layers::All;
        } else if !self.layer.is_empty() {
            options.layers = Layers::Named(self.layer.clone());
        }
        options.glyphs = self.glyphs.clone();
        options.exclude = self.exclude.clone();
        options.keep_components = self.keep_components;
        options.grid = self.grid;
        options.fill_rule = match self.fill_rule {
            FillRule::Nonzero => overlap_fonts::FillRule::NonZero,
            FillRule::Evenodd => overlap_fonts::FillRule::EvenOdd,
            FillRule::Positive => overlap_fonts::FillRule::Positive,
        };
        options.direction = match self.direction {
            Direction::Keep => overlap_fonts::Direction::Keep,
            Direction::Ccw => overlap_fonts::Direction::CounterClockwise,
            Direction::Cw => overlap_fonts::Direction::Clockwise,
        };
        options.fix_directions = self.fix_directions;
        options.drop_hinting = self.drop_hinting;
        options.per_master = self.per_master;
        options.tolerance = self.tolerance;
        options.no_switching = self.no_switching;
        options.allow_unchecked = self.allow_unchecked;
        options.exit_zero = self.exit_zero;
        options.keep_drawings = self.report.is_some();
        options.threads = self.jobs;
        options
    }
}
