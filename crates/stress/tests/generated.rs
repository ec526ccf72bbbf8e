//! A quick slice of the stress run, and the outlines that the long one has turned up.

use kurbo::{Affine, BezPath, Rect, Shape};
use overlap_core::{FillRule, Options};
use overlap_stress::{Case, Generator, trial};
use rayon::prelude::*;

#[test]
fn generated_outlines_keep_every_promise() {
    let fault = |seed| trial(&Generator::default().case(seed)).err().map(|fault| (seed, fault));
    assert_eq!((0..6000).into_par_iter().filter_map(fault).collect::<Vec<_>>(), []);
}

#[test]
fn they_keep_them_as_small_drawings() {
    let fault = |seed| {
        let mut case = Generator::default().case(seed);
        let scale = 0.02 + (seed % 20) as f64 / 50.0;
        case.path.apply_affine(Affine::scale(scale));
        case.options.font_units = false;
        case.options.grid = case.options.grid.filter(|&grid| grid != 1.0).map(|grid| grid * scale);
        trial(&case).err().map(|fault| (seed, fault))
    };
    assert_eq!((0..1500).into_par_iter().filter_map(fault).collect::<Vec<_>>(), []);
}

#[test]
fn shrunk_failures_stay_fixed() {
    for (line, case) in shrunk() {
        assert_eq!(trial(&case).err(), None, "{line}");
    }
}

#[test]
fn they_stay_fixed_inside_an_outline_of_many_segments() {
    let mut cases = shrunk();
    cases.retain(|(_, case)| case.path.bounding_box().width() > 10_000.0);
    assert!(!cases.is_empty());
    for (line, mut case) in cases {
        // Within its box and running its way, so that it is drawn and scanned as before.
        let (bounds, width) = (case.path.bounding_box(), 10f64.copysign(case.path.area()));
        let top = bounds.y1.floor();
        for x in (1..=300).map(|index| bounds.x0.ceil() + 20.0 * f64::from(index)) {
            case.path.extend(Rect::new(x, top - 10.0, x + width, top).path_elements(0.1));
        }
        assert_eq!(trial(&case).err(), None, "{line}");
    }
}

fn shrunk() -> Vec<(&'static str, Case)> {
    let lines = include_str!("shrunk.txt").lines().filter(|line| !line.starts_with('#'));
    let cases: Vec<_> = lines.map(|line| (line, parse(line))).collect();
    assert!(!cases.is_empty());
    cases
}

fn parse(line: &str) -> Case {
    let [grid, flags, data] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
    let mut options = Options::default().in_font_units();
    options.grid = grid.parse().ok();
    (options.keep_input_points, options.implied_points) =
        (flags.contains('k'), flags.contains('i'));
    options.fill_rule = match (flags.contains('e'), flags.contains('p')) {
        (true, _) => FillRule::EvenOdd,
        (_, true) => FillRule::Positive,
        _ => FillRule::NonZero,
    };
    Case { family: "shrunk", path: BezPath::from_svg(data).unwrap(), options }
}
