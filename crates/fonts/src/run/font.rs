//! Opening one font, processing it in memory and saving it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::destination;
use crate::formats::designspace::Designspace;
use crate::formats::format::Format;
use crate::formats::opened::OpenedFont;
use crate::formats::{binary, glyphs, ufo};
use crate::model::changes::Changes;
use crate::{Error, FontReport, Options, Progress, storage};

/// A font on disk, in any of the formats.
///
/// ```no_run
/// use overlap_fonts::{Font, Options};
///
/// let processed = Font::open("Demo.ufo")?.process(&Options::default(), &())?;
/// for font in processed.save_as("Clean.ufo")? {
///     println!("{} glyphs changed or have a warning", font.glyphs.len());
/// }
/// # Ok::<(), overlap_fonts::Error>(())
/// ```
pub struct Font {
    path: PathBuf,
    format: Format,
    content: Content,
}

enum Content {
    Single(Box<dyn OpenedFont>),
    Designspace(Designspace),
}

/// A font's result, held in memory until it is saved.
pub struct ProcessedFont {
    path: PathBuf,
    format: Format,
    wrong_extension: Option<&'static str>,
    options: Options,
    designspace: Option<Designspace>,
    /// The font, or the UFOs of a designspace.
    parts: Vec<(FontReport, Changes)>,
}

impl Font {
    /// Opens a UFO, a designspace, a Glyphs source or a binary font. The content tells which.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        // Drops a trailing slash.
        let path = path.as_ref().components().as_path();
        let format = Format::detect(path)?;
        let content = match format {
            Format::Designspace => Content::Designspace(Designspace::open(path)?),
            Format::Ufo | Format::ZippedUfo => Content::Single(ufo::open(path)?),
            Format::Glyphs | Format::GlyphsPackage => Content::Single(glyphs::open(path)?),
            Format::Sfnt | Format::Collection | Format::Woff | Format::Woff2 => {
                Content::Single(binary::open(path)?)
            }
        };
        Ok(Self { path: path.into(), format, content })
    }

    /// Does the job in memory. Pass `&()` for no progress.
    pub fn process(
        self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<ProcessedFont, Error> {
        options.install(|| self.process_in_pool(options, progress, Instant::now()))?
    }

    pub(crate) fn process_in_pool(
        self,
        options: &Options,
        progress: &dyn Progress,
        start: Instant,
    ) -> Result<ProcessedFont, Error> {
        let Self { path, format, content } = self;
        let is_binary =
            matches!(format, Format::Sfnt | Format::Collection | Format::Woff | Format::Woff2);
        if options.check_flags && !is_binary {
            let cause = "--set-flags is for TrueType fonts: run it on the compiled font";
            return Err(Error::refused(&path, cause));
        }
        let wrong_extension = match &content {
            Content::Single(opened) => opened.wrong_extension(),
            Content::Designspace(_) => None,
        };
        let (parts, designspace) = match content {
            Content::Single(opened) => {
                let (report, changes) = opened.process(options, progress)?;
                let report = FontReport { path: path.clone(), elapsed: start.elapsed(), ..report };
                (vec![(report, changes)], None)
            }
            Content::Designspace(document) => {
                (document.process(options, progress)?, Some(document))
            }
        };
        Ok(ProcessedFont {
            path,
            format,
            wrong_extension,
            options: options.clone(),
            designspace,
            parts,
        })
    }
}

impl ProcessedFont {
    /// What was found and done: one report, or one for each UFO of a designspace.
    pub fn reports(&self) -> impl Iterator<Item = &FontReport> {
        self.parts.iter().map(|(report, _)| report)
    }

    /// Writes the changes into the font, and returns the final reports.
    pub fn save(self) -> Result<Vec<FontReport>, Error> {
        self.save_alone(None)
    }

    /// Writes the result to `output`, or into it if it is a folder, and returns the final reports.
    pub fn save_as(self, output: impl AsRef<Path>) -> Result<Vec<FontReport>, Error> {
        self.save_alone(Some(output.as_ref()))
    }

    fn save_alone(self, output: Option<&Path>) -> Result<Vec<FontReport>, Error> {
        self.options.clone().install(|| {
            let mut reports = Vec::new();
            save_all(vec![self], output, false, &mut reports).map(|()| reports)
        })?
    }

    pub(crate) fn into_reports(self) -> impl Iterator<Item = FontReport> {
        self.parts.into_iter().map(|(report, _)| report)
    }

    fn into_writes(self, output: Option<&Path>, several: bool) -> Result<Vec<Write>, Error> {
        let target = output.map(|output| {
            destination::target(&self.path, self.format, self.wrong_extension, output, several)
        });
        let target =
            target.transpose()?.filter(|target| !destination::same_file(target, &self.path));
        let (targets, document) = match (&self.designspace, target) {
            (Some(designspace), Some(target)) => {
                let (targets, content) = designspace.relocate(&target);
                let changes = Changes::File(content);
                let write = Write { font: self.path, changes, target: Some(target), report: None };
                (targets, Some(write))
            }
            (_, target) => (Vec::from_iter(target), None),
        };
        let mut targets = targets.into_iter();
        let writes = self.parts.into_iter().map(|(report, changes)| Write {
            font: report.path.clone(),
            changes,
            target: targets.next(),
            report: Some(report),
        });
        Ok(writes.chain(document).collect())
    }
}

/// One file or folder to save, in place if it has no target.
struct Write {
    font: PathBuf,
    changes: Changes,
    target: Option<PathBuf>,
    report: Option<FontReport>,
}

/// Checks every target, and then writes. Adds the report of each font that was saved to `saved`.
pub(crate) fn save_all(
    fonts: Vec<ProcessedFont>,
    output: Option<&Path>,
    several: bool,
    saved: &mut Vec<FontReport>,
) -> Result<(), Error> {
    let mut writes = Vec::new();
    for font in fonts {
        writes.extend(font.into_writes(output, several)?);
    }
    let plan = writes.iter().map(|write| (&*write.font, write.target.as_deref()));
    destination::check_targets(&plan.collect::<Vec<_>>())?;
    let mut written_whole = HashMap::new();
    for Write { font, changes, target, .. } in &writes {
        storage::check_writable(font, changes, target.as_deref())?;
        // Two designspaces can name different layers of one UFO.
        if (target.is_some() || matches!(changes, Changes::File(_)))
            && let Some(earlier) =
                written_whole.insert(storage::resolve(target.as_ref().unwrap_or(font)), changes)
            && earlier != changes
        {
            let cause = "it is named twice, with different layers: process one input at a time";
            return Err(Error::refused(font, cause));
        }
    }
    for Write { font, changes, target, report } in writes {
        let start = Instant::now();
        let warnings = match &target {
            Some(target) => storage::save_copy(&font, &changes, target).map(|()| Vec::new())?,
            None => storage::save_in_place(&font, &changes)?,
        };
        if let Some(mut report) = report {
            report.warnings.extend(warnings);
            report.output = target;
            report.elapsed += start.elapsed();
            saved.push(report);
        }
    }
    Ok(())
}
