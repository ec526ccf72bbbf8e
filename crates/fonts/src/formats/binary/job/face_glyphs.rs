//! A table of outlines as a [`GlyphSet`].

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::usage::{PLACED_BY_INSTRUCTIONS, Usage, with_bases};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::{Fault, GlyphFault, MAX_GLYPHS_PAST_LIMIT};
use crate::formats::binary::outlines::Outlines;
use crate::formats::binary::tables::metrics;
use crate::formats::binary::tables::names::Names;
use crate::formats::binary::tags::GLYF;
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet, Role};
use crate::model::outline::{Edit, Glyph};
use crate::{GlyphReport, Options, Status};

pub struct FaceGlyphs<'a> {
    pub outlines: &'a dyn Outlines,
    face: &'a Face<'a>,
    /// Which faces of a collection these are, if others have other outlines.
    label: Option<String>,
    units_per_em: u16,
    names: OnceLock<Names>,
    usage: Usage,
    /// By glyph: what reading it has shown not to be understood.
    unsupported: Vec<OnceLock<&'static str>>,
    faults: Mutex<Faults>,
    given_up: AtomicBool,
}

#[derive(Default)]
struct Faults {
    damaged: BTreeMap<usize, &'static str>,
    past_limit: BTreeSet<usize>,
}

impl<'a> FaceGlyphs<'a> {
    /// The `faces` are those that share the outlines. The first names the glyphs.
    pub fn new(
        outlines: &'a dyn Outlines,
        faces: &[&'a Face<'a>],
        label: Option<String>,
        names: Option<Vec<String>>,
        options: &Options,
    ) -> Result<Self, Fault> {
        let face = faces[0];
        Ok(Self {
            outlines,
            face,
            label,
            units_per_em: metrics::units_per_em(face)?,
            names: names.map_or_else(OnceLock::new, |names| Names::Stored(names).into()),
            usage: Usage::read(outlines, faces, !options.drop_hinting),
            unsupported: vec![OnceLock::new(); outlines.glyph_count()],
            faults: Mutex::default(),
            given_up: AtomicBool::new(false),
        })
    }

    pub fn is_tricky(&self) -> bool {
        self.usage.is_tricky
    }

    /// A report with nothing but a status.
    pub fn report(&self, index: usize, status: Status) -> GlyphReport {
        GlyphReport {
            name: self.name(index).into_owned(),
            layer: self.layer(index),
            location: None,
            file: None,
            status,
            findings: Vec::new(),
            warnings: Vec::new(),
            drawings: None,
        }
    }

    /// Runs `read` for a glyph, and keeps those of its faults that concern the whole font.
    pub fn guard<T>(
        &self,
        index: usize,
        read: impl FnOnce() -> Result<T, GlyphFault>,
    ) -> Result<T, GlyphError> {
        if self.given_up.load(Ordering::Relaxed) {
            return Err(GlyphError("the font is refused".into()));
        }
        read().map_err(|fault| {
            let mut faults = self.faults.lock().unwrap_or_else(PoisonError::into_inner);
            let cause = match fault {
                GlyphFault::Damaged(cause) => *faults.damaged.entry(index).or_insert(cause),
                GlyphFault::PastLimit(cause) => {
                    faults.past_limit.insert(index);
                    if faults.past_limit.len() > MAX_GLYPHS_PAST_LIMIT {
                        self.given_up.store(true, Ordering::Relaxed);
                    }
                    cause
                }
                GlyphFault::Undrawable(cause) => cause,
                GlyphFault::Unsupported(cause) => *self.unsupported[index].get_or_init(|| cause),
            };
            GlyphError(cause.into())
        })
    }

    /// The report on a glyph for which [`Self::guard`] has failed.
    pub fn unread(&self, index: usize, cause: String) -> GlyphReport {
        let status =
            if self.role(index) == Role::Editable { Status::Unreadable } else { Status::Unchecked };
        self.report(index, status(cause))
    }

    /// Runs `encode` if the glyph may change, and notes the hints that go with its components.
    pub fn encode_with<T>(
        &self,
        index: usize,
        decomposes: bool,
        encode: impl FnOnce() -> Result<Encoded<T>, GlyphError>,
    ) -> Result<Encoded<T>, GlyphError> {
        if let Some(cause) = self.usage.frozen.of(index) {
            return Err(GlyphError(cause.into()));
        }
        let outlines = self.outlines;
        let loses_hints_of_components = decomposes
            && with_bases(outlines, outlines.bases(index)).iter().any(|&i| outlines.has_hints(i));
        if loses_hints_of_components && self.is_tricky() {
            return Err(GlyphError(PLACED_BY_INSTRUCTIONS.into()));
        }
        let mut encoded = encode()?;
        if loses_hints_of_components {
            let hints = if outlines.tag() == GLYF { "instructions" } else { "hints" };
            encoded.dropped.push(format!("dropped the {hints} that it had from its components"));
        }
        Ok(encoded)
    }

    /// Refuses the font if the glyphs read so far show that its table is damaged.
    pub fn check_whole(&self) -> Result<(), Fault> {
        let faults = self.faults.lock().unwrap_or_else(PoisonError::into_inner);
        let cause = if self.given_up.load(Ordering::Relaxed) {
            format!("more than {MAX_GLYPHS_PAST_LIMIT} glyphs take too much work to draw")
        } else if let Some((index, cause)) = faults.damaged.first_key_value() {
            format!("glyph '{}' is malformed: {cause}", self.name(*index))
        } else {
            return Ok(());
        };
        Err(Fault::in_table(self.outlines.tag(), cause))
    }
}

impl GlyphSet for FaceGlyphs<'_> {
    type Stored = Vec<u8>;

    fn conventions(&self) -> Conventions {
        Conventions {
            grid: 1.0,
            integers_only: self.outlines.tag() == GLYF,
            rounds_components: self.outlines.tag() == GLYF,
            reverses_mirrored: false,
            mixes_components: false,
            units_per_em: self.units_per_em.into(),
        }
    }

    fn glyph_count(&self) -> usize {
        self.outlines.glyph_count()
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        self.names
            .get_or_init(|| Names::read(self.outlines.names(), self.face, self.glyph_count()))
            .get(index)
    }

    fn layer(&self, _index: usize) -> Option<String> {
        self.label.clone()
    }

    /// The loop reads a glyph before it asks why it cannot be drawn, which spares a reading here.
    fn role(&self, index: usize) -> Role {
        let cause = (self.usage.unsupported.of(index))
            .or_else(|| self.unsupported[index].get().copied())
            .or_else(|| self.outlines.doubt(index));
        cause.map_or(Role::Editable, |cause| Role::Unsupported(cause.into()))
    }

    fn says_stroked(&self) -> Option<String> {
        self.outlines.says_stroked()
    }

    fn magnification(&self, index: usize) -> f64 {
        (self.usage.largest_scale(index) * self.outlines.scale(index)).max(1.0)
    }

    fn may_have_components(&self, index: usize) -> bool {
        self.outlines.may_have_components(index)
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        self.guard(index, || self.outlines.read(index)).map(Cow::Owned)
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Vec<u8>>, GlyphError> {
        self.encode_with(index, !edit.decomposed.is_empty(), || self.outlines.encode(index, edit))
    }
}
