//! The whole job on a list of fonts: what the command does.
//!
//! Paths come in and a report goes out. Every font is opened and processed (`font`), and every target
//! checked (`destination`), before the first byte is written.

mod destination;
pub mod font;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

use self::font::{Font, ProcessedFont, save_all};
use crate::formats::format::{Format, enclosing_font};
use crate::storage::resolve;
use crate::{Error, Mode, Options, Progress, Report};

/// Checks or changes each font, in place or into `output`, which is a folder if there are several.
///
/// Nothing is written unless every font could be opened and processed. A check goes on past a font
/// that cannot be read. Pass `&()` for no progress.
///
/// ```no_run
/// use overlap_fonts::{Mode, Options};
///
/// let mut options = Options::default();
/// options.mode = Mode::Check;
/// let report = overlap_fonts::run(&["Regular.ufo", "Bold.ufo"], None, &options, &());
/// assert_eq!(report.exit_status(), 0, "{}", report.to_json());
/// ```
pub fn run(
    fonts: &[impl AsRef<Path>],
    output: Option<&Path>,
    options: &Options,
    progress: &dyn Progress,
) -> Report {
    let mut report = Report::new(options);
    if options.mode == Mode::Check && output.is_some() {
        let cause = "a check writes no font, so it takes no output path".into();
        report.errors.push(Error::Usage { cause });
        return report;
    }
    let (inputs, several) = (distinct_inputs(fonts, options.mode), fonts.len() > 1);
    let started = options.install(|| {
        let processed = process_all(&inputs, options, progress, &mut report.errors);
        if options.mode == Mode::Check {
            report.fonts.extend(processed.into_iter().flat_map(ProcessedFont::into_reports));
        } else if report.errors.is_empty() {
            let saved = save_all(processed, output, several, &mut report.fonts);
            report.errors.extend(saved.err());
        }
    });
    report.errors.extend(started.err());
    report
}

/// Each font once. In a check a glyph's file stands for its font, since commit hooks pass files.
fn distinct_inputs(fonts: &[impl AsRef<Path>], mode: Mode) -> Vec<PathBuf> {
    let whole_font = |path: &Path| match mode {
        Mode::Check if path.is_file() => enclosing_font(path).unwrap_or_else(|| path.into()),
        _ => path.components().as_path().into(),
    };
    let mut seen = HashSet::new();
    let fonts = fonts.iter().map(|path| whole_font(path.as_ref()));
    fonts.filter(|path| seen.insert(resolve(path))).collect()
}

/// Holds one input in memory at a time, and only the changes of those before it.
fn process_all(
    inputs: &[PathBuf],
    options: &Options,
    progress: &dyn Progress,
    errors: &mut Vec<Error>,
) -> Vec<ProcessedFont> {
    if options.mode != Mode::Check {
        // A mistyped last name should not cost the work on all the others.
        errors.extend(inputs.iter().filter_map(|path| Format::detect(path).err()));
        if !errors.is_empty() {
            return Vec::new();
        }
    }
    let process = |path| {
        let start = Instant::now();
        Font::open(path)?.process_in_pool(options, progress, start)
    };
    inputs
        .iter()
        .filter_map(|path| process(path).map_err(|error| errors.push(error)).ok())
        .collect()
}
