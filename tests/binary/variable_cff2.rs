use kurbo::{BezPath, Point, Shape};
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, NormalizedCoord, Size};
use skrifa::outline::pen::PathElement;
use skrifa::raw::TableProvider;
use skrifa::raw::ps::cff::CffFontRef;

use super::font::Font;
use super::{Outcome, fixture};

const OVERLAPPING: [&str; 4] = ["leaning", "twin", "chosen", "sprouting"];

fn outline(font: &Font, name: &str, location: [f32; 2]) -> BezPath {
    let (location, mut elements) = (location.map(NormalizedCoord::from_f32), Vec::new());
    let glyph = font.tables().outline_glyphs().get(font.id(name)).unwrap();
    glyph.draw((Size::new(1000.0), LocationRef::new(&location)), &mut elements).unwrap();
    let mut path = BezPath::new();
    for element in elements {
        match element {
            PathElement::MoveTo { x, y } => path.move_to((x, y)),
            PathElement::LineTo { x, y } => path.line_to((x, y)),
            PathElement::Close => path.close_path(),
            other => panic!("the glyphs have only lines: {other:?}"),
        }
    }
    path
}

fn locations() -> impl Iterator<Item = [f32; 2]> {
    [0.0, 0.13, 0.4, 0.5, 0.77, 1.0].into_iter().flat_map(|wght| [[wght, 0.0], [wght, 0.6]])
}

fn charstring<'a>(font: &'a Font, name: &str) -> &'a [u8] {
    let cff = CffFontRef::new(font.table(b"CFF2").unwrap(), 0, None).unwrap();
    cff.charstrings().get(font.id(name).to_u32() as usize).unwrap()
}

/// The list that a charstring starts by choosing.
fn vsindex(font: &Font, name: &str) -> u8 {
    let [number, 15, ..] = *charstring(font, name) else { panic!("{name} has no vsindex") };
    number - 139
}

#[test]
fn the_ink_stays_and_is_wound_once_everywhere() {
    let run = Outcome::removal("blends.otf");
    assert_eq!(run.with_status("changed"), OVERLAPPING);
    run.assert_sound();
    for (name, location) in OVERLAPPING.iter().flat_map(|n| locations().map(move |at| (n, at))) {
        let (old, new) =
            (outline(&run.before, name, location), outline(&run.after, name, location));
        for (x, y) in (0..60).flat_map(|x| (0..60).map(move |y| (x, y))) {
            let at = Point::new(f64::from(x) * 11.3 - 20.1, f64::from(y) * 9.7 - 20.3);
            let near = [(0.0, 0.0), (2.0, 2.0), (2.0, -2.0), (-2.0, 2.0), (-2.0, -2.0)];
            let agrees = |by| (old.winding(at + by) != 0) == (new.winding(at) != 0);
            let is_right = new.winding(at).abs() <= 1 && near.into_iter().any(agrees);
            assert!(is_right, "{name} at {location:?}, {at:?}");
        }
    }
}

#[test]
fn clean_glyphs_keep_their_bytes_and_their_deltas() {
    let run = Outcome::removal("blends.otf");
    for name in [".notdef", "hinted"] {
        assert_eq!(charstring(&run.after, name), charstring(&run.before, name));
        assert!(
            locations().all(|at| outline(&run.after, name, at) == outline(&run.before, name, at))
        );
    }
}

#[test]
fn glyphs_with_equal_regions_share_a_list_and_a_known_list_is_reused() {
    let font = Outcome::removal("blends.otf").after;
    assert!(vsindex(&font, "leaning") >= 2);
    assert_eq!(vsindex(&font, "twin"), vsindex(&font, "leaning"));
    assert_eq!(vsindex(&font, "chosen"), 0);
}

#[test]
fn dropping_hints_keeps_fractional_deltas_and_segments_without_length() {
    let run = Outcome::of(fixture("blends.otf"), &["--drop-hinting"], 0);
    assert!(charstring(&run.after, "hinted") != charstring(&run.before, "hinted"));
    for at in locations() {
        assert_eq!(outline(&run.after, "hinted", at), outline(&run.before, "hinted", at));
    }
}

#[test]
fn side_bearings_leave_hvar() {
    let run = Outcome::removal("blends.otf");
    let has_bearings = |font: &Font| font.tables().hvar().unwrap().lsb_mapping().is_some();
    assert!(has_bearings(&run.before) && !has_bearings(&run.after));
}

#[test]
fn a_glyph_whose_regions_do_not_fit_into_the_store_is_left() {
    let run = Outcome::of(fixture("blends-full.woff"), &[], 1);
    assert!(run.with_status("changed").contains(&"chosen"));
    assert!(run.with_status("left").starts_with(&["leaning", "twin"]));
    assert!(run.glyph("leaning").to_string().contains("variation store has no room"));
    assert_eq!(charstring(&run.after, "leaning"), charstring(&run.before, "leaning"));
}

#[test]
fn gvar_without_axes_is_refused_and_the_advice_names_the_tables() {
    let run =
        Outcome::of(Font::new(fixture("variable.ttf")).without_tables(&[b"fvar"]), &["--check"], 1);
    run.sandbox.run(&["font"]).exits(2).says("'fvar' has no axes");
    run.sandbox.run(&["font", "--check"]).exits(1).says("drop table 'gvar'");
    Outcome::of(run.before.without_tables(&[b"gvar"]), &[], 0);
}
