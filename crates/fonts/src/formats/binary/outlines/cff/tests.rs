use overlap_core::Region;
use read_fonts::types::Fixed;

use super::charstring::Writer;
use super::draw::draw;
use super::splice::{Piece, splice};
use super::structure::Structure;
use super::variations::{Store, without_room};
use crate::formats::binary::container::Container;
use crate::formats::binary::fault::GlyphFault;
use crate::formats::binary::outlines::Redrawn;
use crate::formats::binary::tags::{CFF, CFF2};
use crate::model::outline::{Point, PointKind};

fn table() -> Vec<u8> {
    let file = include_bytes!("../../../../../../../testdata/binary/shapes.otf");
    Container::unpack(file.to_vec()).unwrap().faces().unwrap()[0].get(CFF).unwrap().to_vec()
}

/// Steps of every size of operand, and many of zero, so that every operator gets its turn.
fn random_contour(random: &mut fastrand::Rng) -> Vec<Point> {
    const STEPS: [f64; 11] = [0.0, 0.0, 0.0, 0.0, 107.0, 108.0, 1131.0, 1132.0, 0.5, 1.0, 300.25];
    let (mut x, mut y) = (0.0, 0.0);
    let mut point = |kind, random: &mut fastrand::Rng| {
        for at in [&mut x, &mut y] {
            *at -= STEPS[random.usize(..STEPS.len())].copysign(*at);
        }
        Point { x, y, kind, smooth: false }
    };
    let curve_share = random.f64();
    let mut points = Vec::new();
    for _ in 0..random.usize(2..80) {
        let curve = [PointKind::OffCurve, PointKind::OffCurve, PointKind::Curve];
        let kinds = if random.f64() < curve_share { &curve[..] } else { &[PointKind::Line] };
        points.extend(kinds.iter().map(|kind| point(*kind, random)));
    }
    points.rotate_right(1);
    points
}

#[test]
fn any_contour_reads_back_point_for_point() {
    let table = table();
    let cff = Structure::read(CFF, &table).unwrap();
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..2000 {
        let contours = [random_contour(&mut random), random_contour(&mut random)];
        let width = random.bool().then(|| Fixed::from_i32(random.i32(-2000..2000)));
        let mut writer = Writer::new(width);
        contours.iter().for_each(|points| writer.contour(points).unwrap());
        let drawn = draw(&cff, 0, &writer.finish(false, None).unwrap(), &[]).unwrap();
        assert_eq!(drawn.width, width);
        assert_eq!(drawn.contours.into_iter().map(|c| c.points).collect::<Vec<_>>(), contours);
    }
}

#[test]
fn a_step_that_cff_cannot_store_is_an_error() {
    let point = |x| Point { x, y: 0.0, kind: PointKind::Line, smooth: false };
    assert!(Writer::new(None).contour(&[point(-20000.0), point(20000.0), point(0.0)]).is_err());
}

#[test]
fn a_full_store_leaves_the_costliest_glyph_that_is_not_favoured() {
    let file = include_bytes!("../../../../../../../testdata/binary/blends.otf");
    let container = Container::unpack(file.to_vec()).unwrap();
    let faces = container.faces().unwrap();
    let store = Store::read(&Structure::read(CFF2, faces[0].get(CFF2).unwrap()).unwrap()).unwrap();
    // A new region takes 14 bytes, so there is room for about 4,650.
    let mut peaks = (1..).map(|step| f64::from(step) / 16384.0);
    let mut revision = |glyph: usize| {
        let regions = peaks.by_ref().take(500 - glyph).map(|peak| Region::new([[0.0, peak, 1.0]]));
        (glyph, Redrawn { outline: Vec::new(), deltas: store.records(&Vec::from_iter(regions)) })
    };
    let revisions = (0..10).map(&mut revision).collect();
    let left = |favoured: &[usize]| {
        let left = without_room(&store, &revisions, &favoured.iter().copied().collect());
        Vec::from_iter(left.into_iter().map(|(glyph, _)| glyph))
    };
    assert_eq!([left(&[]), left(&[0])], [[0], [1]]);
}

#[test]
fn a_subroutine_bomb_is_stopped() {
    // Each of nine subroutines calls the next a hundred times.
    let call = |place: u8| [32 + place, 29];
    let mut subroutines: Vec<Vec<u8>> = (1..10).map(|next| call(next).repeat(100)).collect();
    subroutines.push(Vec::new());
    let table = table();
    let cff = Structure::read(CFF, &table).unwrap();
    let table = splice(&cff, &[Piece::index(&cff, &cff.global_subrs, &subroutines)], None).unwrap();
    let drawn = draw(&Structure::read(CFF, &table).unwrap(), 0, &call(0), &[]);
    assert!(matches!(drawn, Err(GlyphFault::PastLimit(_))));
}

#[test]
fn a_part_that_reaches_into_the_charstrings_is_not_silently_changed() {
    let mut table = table();
    let cff = Structure::read(CFF, &table).unwrap();
    // The last string grows up to two zeros in a charstring, which pass for the next INDEX.
    let (strings, count) = (cff.strings.range.start, cff.strings.len());
    let zeros = table.windows(3).position(|bytes| bytes == [255, 0, 0]).unwrap() + 1;
    table[strings + 3 + count] += u8::try_from(zeros - cff.strings.range.end).unwrap();
    let cff = Structure::read(CFF, &table).unwrap();
    let programs = vec![[14]; cff.char_strings.len()];
    assert!(splice(&cff, &[Piece::index(&cff, &cff.char_strings, &programs)], None).is_err());
}

#[test]
fn variation_regions_inside_the_charstrings_are_not_silently_changed() {
    let header = [2, 0, 5, 0, 4];
    let top_dict = [139 + 23, 17, 139 + 13, 24];
    let no_subroutines = [0; 4];
    // Its list of regions is said to be where the one charstring is.
    let store = [0, 8, 0, 1, 0, 0, 0, 15, 0, 0];
    let char_strings = [0, 0, 0, 1, 1, 1, 11, 0, 1, 0, 1, 0, 0, 64, 0, 64, 0];
    let table = [&header[..], &top_dict, &no_subroutines, &store, &char_strings].concat();
    let cff = Structure::read(CFF2, &table).unwrap();
    let with =
        |program: &[u8]| splice(&cff, &[Piece::index(&cff, &cff.char_strings, &[program])], None);
    assert!(with(&char_strings[7..]).is_ok());
    assert!(with(&[0, 1, 0, 1, 0, 0, 32, 0, 64, 0]).is_err());
}
