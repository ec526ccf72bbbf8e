//! What the caller asks for.

use std::num::NonZeroUsize;

use overlap_core::{Direction, FillRule};

use crate::Error;

/// The job to do on a font.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Remove the overlaps.
    #[default]
    Remove,
    /// List what removal would change, and change nothing.
    Check,
    /// TrueType: set and clear the overlap flags and change no outline.
    SetFlags,
}

/// Which layers of a source are processed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layers {
    /// A UFO's default layer; in Glyphs, the layers that are exported.
    #[default]
    Default,
    /// The layers with these names.
    Named(Vec<String>),
    /// Every layer.
    All,
}

/// Settings for one run. Start from `Options::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The job to do.
    pub mode: Mode,
    /// Names or globs of the glyphs to process; all glyphs if empty.
    pub glyphs: Vec<String>,
    /// Names or globs of glyphs to leave alone.
    pub exclude: Vec<String>,
    /// The layers to process.
    pub layers: Layers,
    /// Never decompose a component.
    pub keep_components: bool,
    /// Round changed glyphs, whole, to this grid. By default only new points are rounded, to the
    /// format's own grid.
    pub grid: Option<f64>,
    /// How the input is read.
    pub fill_rule: FillRule,
    /// The way outer contours run in the result.
    pub direction: Direction,
    /// Drop the hints of every glyph, not just the changed ones.
    pub drop_hinting: bool,
    /// Treat each master on its own, giving up interpolation.
    pub per_master: bool,
    /// Keep the outlines of affected glyphs in the report, to draw a proof from.
    pub keep_drawings: bool,
    /// How many threads work; one for each core by default. The result does not depend on it.
    pub threads: Option<NonZeroUsize>,
    /// With [`Mode::Check`]: confirm the flags that [`Mode::SetFlags`] would set and clear, and
    /// accept the overlaps that carry one.
    pub check_flags: bool,
    /// Glyphs that could not be examined do not fail the run.
    pub allow_unchecked: bool,
    /// No glyph fails the run: the exit status is 0, or 2 if there is an error.
    pub exit_zero: bool,
    /// Variable fonts: the widest strip of fill that may change, in font units. By default
    /// 0.0015 em, and at least 2 units.
    pub tolerance: Option<f64>,
    /// Variable fonts: never let a glyph's points jump to another arrangement inside the design
    /// space. Such glyphs are left.
    pub no_switching: bool,
    /// In a glyph that overlaps, first turn each contour by how it nests. That fills the holes
    /// where ink of opposite directions cancels.
    pub fix_directions: bool,
}

/// More threads than this only cost memory, on any machine.
const MOST_THREADS: usize = 1024;

impl Options {
    /// Checks the options and runs `work` on threads of its own. Rayon's global pool is never used,
    /// because it hangs in a process that has forked.
    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
        self.validate().map_err(|cause| Error::Usage { cause })?;
        if cfg!(target_family = "wasm") {
            // There is no thread to start. Rayon then falls back on this one.
            return Ok(work());
        }
        let threads = self.threads.map_or(0, |threads| threads.get().min(MOST_THREADS));
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| {
                Error::Usage { cause: format!("cannot start the threads: {error}") }
            })?;
        Ok(pool.install(work))
    }

    fn validate(&self) -> Result<(), String> {
        for (name, length) in [("grid", self.grid), ("tolerance", self.tolerance)] {
            if let Some(length) = length.filter(|length| !(length.is_finite() && *length > 0.0)) {
                return Err(format!("the {name} must be a positive number, not {length}"));
            }
        }
        if self.fix_directions && self.fill_rule != FillRule::NonZero {
            return Err("directions can only be fixed under the nonzero fill rule".into());
        }
        if self.fix_directions && (self.check_flags || self.mode == Mode::SetFlags) {
            return Err("setting flags changes no outline, so it cannot fix directions".into());
        }
        if self.check_flags && self.mode != Mode::Check {
            return Err("only a check can confirm the overlap flags".into());
        }
        Ok(())
    }
}
