//! Runs a charstring, with the interpreter of `read-fonts`.

use std::cell::{Cell, RefCell};

use kurbo::{Affine, CubicBez, ParamCurveExtrema, Rect, Vec2};
use read_fonts::model::Error;
use read_fonts::ps::PredefinedEncoding;
use read_fonts::ps::cff::blend::BlendState;
use read_fonts::ps::charstring::{self, CharstringContext, CharstringKind, CommandSink};
use read_fonts::tables::variations::ItemVariationStore;
use read_fonts::types::{F2Dot14, Fixed};

use super::operators::Retrace;
use super::structure::{Located, Structure};
use crate::formats::binary::fault::GlyphFault;
use crate::model::outline::{Component, Contour, Glyph, Point, PointKind};

/// Bytes of subroutines that one glyph may run: four times the longest charstring that is allowed.
const MAX_SUBROUTINE_BYTES: usize = 1 << 18;
/// Stand in for the parts of an accented character, so that the accent's offset shows as a move.
const BASE_PROBE: &[u8] = &[14];
const ACCENT_PROBE: &[u8] = &[139, 22, 14];

/// An accented character (`seac`): two other glyphs, named by their standard codes.
#[derive(Clone, Copy, PartialEq)]
pub struct Accented {
    /// Of the base, then of the accent.
    pub codes: [u8; 2],
    pub glyphs: [usize; 2],
    pub offset: Vec2,
}

/// A subroutine: where its INDEX starts, and its place there.
pub type Subroutine = (usize, usize);

/// What a charstring holds.
#[derive(Default)]
pub struct Drawn {
    pub contours: Vec<Contour>,
    pub accented: Option<Accented>,
    /// As stored: the difference from the nominal width, or nothing for the default width.
    pub width: Option<Fixed>,
    pub has_hints: bool,
    /// Which list of the variation store it blends with, if it blends.
    pub region_list: Option<u16>,
    pub calls: Vec<Subroutine>,
}

impl Drawn {
    pub fn into_glyph(self) -> Glyph {
        let parts =
            self.accented.iter().flat_map(|a| a.glyphs.into_iter().zip([Vec2::ZERO, a.offset]));
        let component =
            |(base, offset)| Component { base: Ok(base), transform: Affine::translate(offset) };
        Glyph { components: parts.map(component).collect(), contours: self.contours }
    }

    /// The tight box of its own contours, after a transform.
    pub fn bounds(&self, transform: Affine) -> Option<Rect> {
        let mut bounds: Option<Rect> = None;
        for Contour { points } in self.contours.iter().filter(|contour| contour.points.len() > 1) {
            for (i, end) in points.iter().enumerate().filter(|(_, p)| p.kind != PointKind::OffCurve)
            {
                let back = |steps: usize| {
                    let point = points[(i + 3 * points.len() - steps) % points.len()];
                    transform * kurbo::Point::new(point.x, point.y)
                };
                let mut part = Rect::from_points(back(0), back(0));
                if end.kind == PointKind::Curve {
                    part = CubicBez::new(back(3), back(2), back(1), back(0)).bounding_box();
                }
                bounds = Some(bounds.map_or(part, |bounds| bounds.union(part)));
            }
        }
        bounds
    }
}

/// Runs `program` as the charstring of `glyph`, at a place in the design space.
pub fn draw(
    cff: &Structure,
    glyph: usize,
    program: &[u8],
    location: &[F2Dot14],
) -> Result<Drawn, GlyphFault> {
    let mut drawn = run(cff, glyph, program, cff.variation_store.clone(), location)?;
    drawn.contours.iter_mut().for_each(join_ends);
    Ok(drawn)
}

/// Like [`draw`], with any variation store, and with each point that the charstring gives.
pub fn run(
    cff: &Structure,
    glyph: usize,
    program: &[u8],
    store: Option<ItemVariationStore>,
    location: &[F2Dot14],
) -> Result<Drawn, GlyphFault> {
    let subfont = cff.subfont_of(glyph).ok_or(GlyphFault::Damaged("it has no Font DICT"))?;
    let context = Context {
        cff,
        local_subrs: &subfont.subrs,
        bytes_left: Cell::new(MAX_SUBROUTINE_BYTES),
        calls: RefCell::default(),
        programs: RefCell::default(),
        accented: Cell::default(),
    };
    let default_list = subfont.default_list();
    let blend = store.and_then(|store| BlendState::new(store, location, default_list).ok());
    let mut pen = Pen::default();
    let result = charstring::evaluate(&context, blend, program, &mut pen);
    let programs = context.programs.take();
    let mut retrace = Retrace::new(cff.is_cff2(), &programs, &pen.mask_lengths);
    // Within the limits, it nests no deeper than the interpreter did.
    if !matches!(result, Err(Error::LimitExceeded)) {
        retrace.run(program)?;
    }
    let width = result.map_err(|error| match error {
        Error::LimitExceeded => {
            GlyphFault::PastLimit("its subroutines nest too deeply or run too long")
        }
        Error::MissingResource if context.accented.get().is_none() && !cff.is_cff2() => {
            GlyphFault::Undrawable("it is an accented character whose parts are not in the font")
        }
        _ => GlyphFault::Damaged("its charstring is not a valid program"),
    })?;

    let mut contours = pen.contours;
    let accented = context.accented.get().map(|accented| {
        let probe = contours.pop().and_then(|contour| contour.points.first().copied());
        Accented { offset: probe.map_or(Vec2::ZERO, |at| Vec2::new(at.x, at.y)), ..accented }
    });
    Ok(Drawn {
        contours,
        accented,
        width,
        has_hints: pen.has_hints,
        region_list: retrace.blends.then(|| retrace.chosen_list.unwrap_or(default_list)),
        calls: context.calls.into_inner(),
    })
}

/// A contour that draws its way back has its first point twice.
fn join_ends(contour: &mut Contour) {
    if let [first, .., last] = contour.points.as_mut_slice()
        && (first.x, first.y) == (last.x, last.y)
    {
        first.kind = last.kind;
        contour.points.pop();
    }
}

struct Context<'a> {
    cff: &'a Structure<'a>,
    local_subrs: &'a Located<'a>,
    bytes_left: Cell<usize>,
    calls: RefCell<Vec<Subroutine>>,
    /// What each of the calls ran.
    programs: RefCell<Vec<&'a [u8]>>,
    accented: Cell<Option<Accented>>,
}

impl<'a> Context<'a> {
    fn call(&self, subrs: &Located<'a>, number: i32) -> Result<&'a [u8], Error> {
        let place = number.saturating_add(subrs.index.subr_bias());
        let place = usize::try_from(place).map_err(|_| Error::Malformed)?;
        let program = subrs.index.get(place).ok_or(Error::Malformed)?;
        let left = self.bytes_left.get().checked_sub(program.len()).ok_or(Error::LimitExceeded)?;
        self.bytes_left.set(left);
        self.calls.borrow_mut().push((subrs.range.start, place));
        self.programs.borrow_mut().push(program);
        Ok(program)
    }
}

impl CharstringContext for Context<'_> {
    fn kind(&self) -> CharstringKind {
        CharstringKind::Type2
    }

    fn seac_components(&self, base: i32, accent: i32) -> Result<[&[u8]; 2], Error> {
        let charset = self.cff.charset().filter(|_| !self.cff.is_cid_keyed());
        let charset = charset.ok_or(Error::InvalidOperation)?;
        let [Ok(base), Ok(accent)] = [base, accent].map(u8::try_from) else {
            return Err(Error::InvalidOperation);
        };
        let glyph = |code| {
            let name = PredefinedEncoding::Standard.sid(code);
            let glyph = name.and_then(|name| charset.glyph_id(name)).map(|id| id.to_u32() as usize);
            glyph.filter(|glyph| *glyph < self.cff.char_strings.len()).ok_or(Error::MissingResource)
        };
        let glyphs = [glyph(base)?, glyph(accent)?];
        let accented = Accented { codes: [base, accent], glyphs, offset: Vec2::ZERO };
        match self.accented.replace(Some(accented)) {
            None => Ok([BASE_PROBE, ACCENT_PROBE]),
            Some(_) => Err(Error::InvalidOperation),
        }
    }

    fn global_subr(&self, number: i32) -> Result<&[u8], Error> {
        self.call(&self.cff.global_subrs, number)
    }

    fn subr(&self, number: i32) -> Result<&[u8], Error> {
        self.call(self.local_subrs, number)
    }
}

#[derive(Default)]
struct Pen {
    contours: Vec<Contour>,
    has_hints: bool,
    mask_lengths: Vec<usize>,
}

impl Pen {
    fn push(&mut self, x: Fixed, y: Fixed, kind: PointKind) {
        if let Some(contour) = self.contours.last_mut() {
            contour.points.push(Point { x: x.to_f64(), y: y.to_f64(), kind, smooth: false });
        }
    }
}

impl CommandSink for Pen {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.contours.push(Contour { points: Vec::with_capacity(16) });
        self.push(x, y, PointKind::Line);
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.push(x, y, PointKind::Line);
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.push(x1, y1, PointKind::OffCurve);
        self.push(x2, y2, PointKind::OffCurve);
        self.push(x, y, PointKind::Curve);
    }

    fn close(&mut self) {}

    fn hint_mask(&mut self, mask: &[u8]) {
        self.mask_lengths.push(mask.len());
    }

    fn counter_mask(&mut self, mask: &[u8]) {
        self.mask_lengths.push(mask.len());
    }

    fn hstem(&mut self, _from: Fixed, _to: Fixed) {
        self.has_hints = true;
    }

    fn vstem(&mut self, _from: Fixed, _to: Fixed) {
        self.has_hints = true;
    }
}
