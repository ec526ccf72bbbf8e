//! Finds the deltas of a charstring, with the interpreter of `read-fonts`.
//!
//! That only draws instances, and no location shows each region alone. So the charstring is run with
//! a stand-in for the variation store, in which each region of its list can be given its own weight.

use kurbo::{BezPath, Point, Vec2};
use overlap_core::{Region, VariablePath};
use read_fonts::tables::variations::ItemVariationStore;
use read_fonts::types::F2Dot14;
use read_fonts::{FontData, FontRead};

use super::store::Store;
use crate::formats::binary::bytes::{Append, set_u16};
use crate::formats::binary::fault::{GlyphFault, MAX_DELTAS, TOO_MANY_DELTAS};
use crate::formats::binary::outlines::cff::draw::{Drawn, run};
use crate::formats::binary::outlines::cff::structure::Structure;
use crate::model::outline::PointKind;

const NO_REGIONS: GlyphFault = GlyphFault::Damaged("it blends with regions that are not there");
/// As when `flex1` turns from one direction to the other, or a blend gives the deltas of another.
const NOT_LINEAR: GlyphFault =
    GlyphFault::Unsupported("its points do not move in proportion to its deltas");
/// How far the interpreter, with its 16.16 weights, may be from the exact sum: a share of the deltas,
/// and a length for the rounding of each operand on the way.
const WEIGHT_ERROR: f64 = 1.0 / 8192.0;
const ROUNDING_ERROR: f64 = 0.05;
/// Its numbers wrap around by this much.
const NUMBER_RANGE: f64 = 65_536.0;

/// The regions of the stand-in, which has one axis and is drawn at [`STAND_IN_LOCATION`].
#[derive(Clone, Copy)]
enum Weight {
    Zero,
    Half,
    Full,
}
const STAND_IN_SPANS: [[f32; 3]; 3] = [[-1.0, -1.0, 0.0], [0.0, 1.0, 1.0], [0.0, 0.5, 1.0]];
const STAND_IN_LOCATION: f32 = 0.5;

/// A charstring, and a store in which every `vsindex` leads to the same list.
struct StandIn<'a> {
    cff: &'a Structure<'a>,
    glyph: usize,
    program: &'a [u8],
    store: Vec<u8>,
    members_at: usize,
}

impl<'a> StandIn<'a> {
    fn new(cff: &'a Structure<'a>, glyph: usize, program: &'a [u8], regions: usize) -> Self {
        let lists = cff.variation_store.as_ref().map_or(0, |s| s.item_variation_data_count());
        let regions_at = 8 + 4 * u32::from(lists);
        let mut store = vec![0, 1];
        store.push_u32(regions_at);
        store.push_u16(lists);
        (0..lists).for_each(|_| store.push_u32(regions_at + 4 + 6 * STAND_IN_SPANS.len() as u32));
        store.extend([0, 1, 0, STAND_IN_SPANS.len() as u8]);
        let corners = STAND_IN_SPANS.as_flattened().iter();
        store.extend(corners.flat_map(|at| F2Dot14::from_f32(*at).to_be_bytes()));
        store.push_u32(0);
        store.push_u16(regions as u16);
        let members_at = store.len();
        store.resize(members_at + 2 * regions, 0);
        Self { cff, glyph, program, store, members_at }
    }

    fn set(&mut self, region: usize, weight: Weight) {
        set_u16(&mut self.store, self.members_at + 2 * region, weight as u16);
    }

    fn draw(&self) -> Result<Drawn, GlyphFault> {
        let store = ItemVariationStore::read(FontData::new(&self.store)).ok();
        run(self.cff, self.glyph, self.program, store, &[F2Dot14::from_f32(STAND_IN_LOCATION)])
    }
}

fn points(drawn: &Drawn) -> Vec<Point> {
    drawn.contours.iter().flat_map(|c| &c.points).map(|p| Point::new(p.x, p.y)).collect()
}

/// What `program` draws as the charstring of `glyph`, if its deltas are for these `regions`. Every
/// point is kept, also where a segment has no length.
pub fn with_regions(
    cff: &Structure,
    glyph: usize,
    program: &[u8],
    regions: &[Region],
) -> Result<VariablePath, GlyphFault> {
    let mut stand_in = StandIn::new(cff, glyph, program, regions.len());
    // A region that depends on no axis is a part of the default.
    let (constant, varying): (Vec<usize>, Vec<usize>) =
        (0..regions.len()).partition(|&place| regions[place].weight(&[]) != 0.0);
    constant.into_iter().for_each(|place| stand_in.set(place, Weight::Full));
    let drawn = stand_in.draw()?;
    let default = points(&drawn);
    if default.len().max(regions.len()) * regions.len() > MAX_DELTAS {
        return Err(TOO_MANY_DELTAS);
    }
    let mut variations = Vec::new();
    for place in varying {
        stand_in.set(place, Weight::Full);
        let moved = points(&stand_in.draw()?);
        stand_in.set(place, Weight::Zero);
        if moved.len() != default.len() {
            return Err(NOT_LINEAR);
        }
        let deltas = moved.iter().zip(&default).map(|(moved, default)| *moved - *default);
        variations.push((regions[place].clone(), deltas.collect()));
    }
    VariablePath::new(elements(&drawn), variations).map_err(|_| NOT_LINEAR)
}

fn elements(drawn: &Drawn) -> BezPath {
    let mut path = BezPath::new();
    for contour in &drawn.contours {
        let at = |place: usize| Point::new(contour.points[place].x, contour.points[place].y);
        for (place, point) in contour.points.iter().enumerate() {
            match point.kind {
                _ if place == 0 => path.move_to(at(0)),
                PointKind::OffCurve => {}
                PointKind::Curve => path.curve_to(at(place - 2), at(place - 1), at(place)),
                _ => path.line_to(at(place)),
            }
        }
        path.close_path();
    }
    path
}

fn own_regions(
    cff: &Structure,
    store: &Store,
    glyph: usize,
    program: &[u8],
) -> Result<Vec<Region>, GlyphFault> {
    let list = run(cff, glyph, program, cff.variation_store.clone(), &[])?.region_list;
    list.map_or(Ok(Vec::new()), |list| store.list(list).ok_or(NO_REGIONS))
}

/// Like [`with_regions`], with those that the charstring chooses from the store.
pub fn stored_path(
    cff: &Structure,
    store: &Store,
    glyph: usize,
    program: &[u8],
) -> Result<VariablePath, GlyphFault> {
    with_regions(cff, glyph, program, &own_regions(cff, store, glyph, program)?)
}

/// Like [`stored_path`], for a charstring that may do more than add up its deltas. The path is
/// compared with what it draws at each peak, and with every region at half its weight.
pub fn path(
    cff: &Structure,
    store: &Store,
    glyph: usize,
    program: &[u8],
) -> Result<VariablePath, GlyphFault> {
    let regions = own_regions(cff, store, glyph, program)?;
    let path = with_regions(cff, glyph, program, &regions)?;
    let default = points(&run(cff, glyph, program, cff.variation_store.clone(), &[])?);
    let agrees = |drawn: Drawn, weight: &dyn Fn(&Region) -> f64, may_wrap: bool| {
        let weighted = Vec::from_iter(path.variations().map(|(r, deltas)| (weight(r), deltas)));
        let is_near = |(number, point): (usize, &Point)| {
            let (mut expected, mut error) = (default[number], ROUNDING_ERROR);
            for (weight, deltas) in weighted.iter().filter(|(weight, _)| *weight != 0.0) {
                let delta = deltas.get(number).copied().unwrap_or(Vec2::ZERO);
                expected += *weight * delta;
                error += WEIGHT_ERROR * delta.length();
            }
            let miss = *point - expected;
            let wraps = if may_wrap { (miss / NUMBER_RANGE).round() } else { Vec2::ZERO };
            (miss - wraps * NUMBER_RANGE).length() <= error
        };
        let points = points(&drawn);
        let agrees = points.len() == default.len() && points.iter().enumerate().all(is_near);
        agrees.then_some(()).ok_or(NOT_LINEAR)
    };
    let mut stand_in = StandIn::new(cff, glyph, program, regions.len());
    for (place, region) in regions.iter().enumerate() {
        stand_in.set(place, if region.weight(&[]) == 0.0 { Weight::Half } else { Weight::Full });
    }
    // No location has all regions at once, so this sum may well overflow.
    agrees(stand_in.draw()?, &|_| 0.5, true)?;
    for (region, _) in path.variations() {
        let peak = Vec::from_iter((0..store.axes).map(|axis| region.extent(axis)[1]));
        let location = Vec::from_iter(peak.iter().map(|at| F2Dot14::from_f32(*at as f32)));
        let drawn = run(cff, glyph, program, cff.variation_store.clone(), &location)?;
        agrees(drawn, &|region| region.weight(&peak), false)?;
    }
    Ok(path)
}
