//! TTF, OTF, WOFF, WOFF2 and collections.
//!
//! A file comes in, and one of the same kind goes out, in which any table that did not have to change
//! is copied. Each folder uses only those before it:
//!
//! `container` -> `tables` -> `outlines` -> `job`

mod bytes;
mod container;
mod fault;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod job;
mod outlines;
#[cfg(any(test, feature = "fuzzing"))]
mod round_trip;
#[cfg(test)]
mod spoiled;
mod tables;
mod tags;

use std::path::{Path, PathBuf};

use self::container::{Container, Face};
use self::fault::Fault;
use self::job::Job;
use self::job::face_glyphs::FaceGlyphs;
use self::job::group::{Group, has_only_bitmaps};
use self::tables::glyf::{read_back, woff2_transform};
use super::opened::OpenedFont;
use crate::model::changes::Changes;
use crate::model::glyph_set::GlyphSet;
use crate::model::progress::Progress;
use crate::process::check_patterns;
use crate::{Error, FontReport, Layers, Mode, Options, Remedy};

const LEAST_TOLERANCE: f64 = overlap_core::VariableOptions::LEAST_TOLERANCE;

#[cfg(feature = "sources")]
pub fn open(path: &Path) -> Result<Box<dyn OpenedFont>, Error> {
    Ok(Box::new(Binary::new(path, crate::storage::read_in_parallel(path)?)?))
}

pub struct Binary {
    path: PathBuf,
    container: Container,
    /// Of the file, in bytes.
    size: u64,
    /// By glyph index, in place of the font's own.
    names: Option<Vec<String>>,
}

impl Binary {
    /// `path` is only for messages.
    pub fn new(path: &Path, file: Vec<u8>) -> Result<Self, Error> {
        let size = file.len() as u64;
        let unpack = || {
            let container = Container::unpack(file)?;
            Group::all(&container.faces()?)?;
            Ok(container)
        };
        let container = unpack().map_err(|fault| malformed(path, fault))?;
        Ok(Self { path: path.into(), container, size, names: None })
    }

    /// Selects and reports the glyphs by these names, as a caller's model of the font has them.
    pub fn with_names(self, names: Vec<String>) -> Self {
        Self { names: Some(names), ..self }
    }

    pub fn sfnt(&self) -> &[u8] {
        self.container.sfnt()
    }

    fn finish(&self, mut faces: Vec<Face>, report: &mut FontReport) -> Result<Changes, Fault> {
        if !faces.iter().any(Face::is_changed) {
            return Ok(Changes::None);
        }
        let mut signed = self.container.is_signed();
        faces.iter_mut().for_each(|face| signed |= face.remove(tags::DSIG));
        if signed {
            report
                .warnings
                .push("dropped the digital signature (DSIG): it no longer matches".into());
        }
        let file = self.container.pack(&faces, woff2_transform::transform)?;
        if file.starts_with(b"wOF2") && faces.iter().any(|face| face.get(tags::GLYF).is_some()) {
            let unpacked = Container::unpack(file.clone())?;
            for (written, unpacked) in faces.iter().zip(unpacked.faces()?) {
                read_back::check_repacked(written, &unpacked)?;
            }
        }
        Ok(Changes::File(file))
    }
}

impl OpenedFont for Binary {
    fn wrong_extension(&self) -> Option<&'static str> {
        let faces = self.container.faces().ok()?;
        let has = |tag| faces.iter().any(|face| face.get(tag).is_some());
        match (has(tags::GLYF), has(tags::CFF) || has(tags::CFF2)) {
            (true, false) => Some("otf"),
            (false, true) => Some("ttf"),
            _ => None,
        }
    }

    fn process(
        &self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Changes), Error> {
        let malformed = |fault| malformed(&self.path, fault);
        let input = self.container.faces().map_err(malformed)?;
        let groups = Group::all(&input).map_err(malformed)?;
        let has_flags = groups.iter().any(|group| group.outlines.tag() == tags::GLYF);
        let is_rewritable = |group: &Group| !group.is_variable() || group.axes.is_some();
        let remedy = match groups.iter().all(is_rewritable) {
            _ if options.check_flags => Remedy::SetFlags,
            true => Remedy::Remove,
            false => Remedy::Instantiate,
        };
        let is_variable = groups.iter().any(Group::is_variable);
        if let Some(cause) = refusal(options, remedy, has_flags, is_variable) {
            return Err(Error::refused(&self.path, cause));
        }
        let set = |group| {
            let label = (groups.len() > 1).then(|| Group::label(group, input.len()));
            let faces: Vec<&Face> = group.members.iter().map(|place| &input[*place]).collect();
            FaceGlyphs::new(&*group.outlines, &faces, label, self.names.clone(), options)
        };
        let sets: Vec<_> = groups.iter().map(set).collect::<Result<_, _>>().map_err(malformed)?;
        let names = sets.iter().flat_map(|set| (0..set.glyph_count()).map(|index| set.name(index)));
        check_patterns(&self.path, names, options)?;

        let mut report = FontReport { path: self.path.clone(), remedy, ..FontReport::default() };
        if input.iter().all(has_only_bitmaps) {
            report.warnings.push("the font has only bitmaps, and no outlines".into());
        }
        if let Some(asked) = options.grid.filter(|_| options.mode == Mode::Remove) {
            let mut grids = sets.iter().map(|set| set.conventions().grid_for(Some(asked)));
            report.warnings.extend(grids.find(|&used| used != asked).map(|used| {
                format!("TrueType stores whole units, so the grid is {used}, not {asked}")
            }));
        }
        let mut output = input.clone();
        for (group, set) in groups.iter().zip(&sets) {
            if is_about_flags(options) && group.outlines.tag() != tags::GLYF {
                let label = group.label(input.len());
                report.warnings.push(format!("{label}: skipped, as CFF has no overlap flags"));
                continue;
            }
            let members = output.iter_mut().enumerate().filter(|(i, _)| group.members.contains(i));
            let mut faces: Vec<&mut Face> = members.map(|(_, face)| face).collect();
            Job { group, set, options, progress }
                .run(&mut faces, &mut report)
                .map_err(malformed)?;
        }
        let changes = self.finish(output, &mut report).map_err(malformed)?;
        if let (Changes::File(file), true) = (&changes, is_variable && options.mode == Mode::Remove)
        {
            report.sizes = Some([self.size, file.len() as u64]);
        }
        Ok((report, changes))
    }
}

fn malformed(path: &Path, Fault(cause): Fault) -> Error {
    Error::malformed(path, cause)
}

fn is_about_flags(options: &Options) -> bool {
    options.mode == Mode::SetFlags || options.check_flags
}

/// Why the options do not fit the font, if they do not.
fn refusal(
    options: &Options,
    remedy: Remedy,
    has_flags: bool,
    is_variable: bool,
) -> Option<String> {
    if let Layers::Named(names) = &options.layers {
        return Some(format!(
            "a binary font has no layers, so none is named '{}'",
            names.join("', '")
        ));
    }
    match options.mode {
        Mode::Remove if remedy != Remedy::Remove => Some(
            "table 'gvar' has deltas, but 'fvar' has no axes for them, and moving points would corrupt them"
                .into(),
        ),
        Mode::Remove if is_variable && options.grid.is_some_and(|grid| grid.round() > 1.0) => {
            Some("a variable font has no grid but whole units; use --tolerance to trade exactness for size".into())
        }
        Mode::Remove if is_variable && options.tolerance.is_some_and(|width| width < LEAST_TOLERANCE) => {
            Some(format!("deltas are whole units, so the tolerance must be at least {LEAST_TOLERANCE}"))
        }
        _ if is_about_flags(options) && !has_flags => {
            Some("--set-flags needs TrueType outlines: only table 'glyf' has overlap flags".into())
        }
        _ => None,
    }
}
