//! A quick slice of the stress run, and the outlines that the long one has turned up.

use kurbo::BezPath;
use overlap_core::{FillRule, Options};
use overlap_stress::{Case, Generator, trial};
use rayon::prelude::*;

#[test]
fn generated_outlines_keep_every_promise() {
    let fault = |seed| trial(&Generator::default().case(seed)).err().map(|fault| (seed, fault));
    assert_eq!((0..6000).into_par_iter().filter_map(fault).collect::<Vec<_>>(), []);
}

#[test]
fn shrunk_failures_stay_fixed() {
    let lines: Vec<_> =
        include_str!("shrunk.txt").lines().filter(|line| !line.starts_with('#')).collect();
    assert!(!lines.is_empty());
    for line in lines {
        let [grid, flags, data] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let mut options = Options::default();
        options.grid = grid.parse().ok();
        (options.keep_input_points, options.implied_points) =
            (flags.contains('k'), flags.contains('i'));
        options.fill_rule = match (flags.contains('e'), flags.contains('p')) {
            (true, _) => FillRule::EvenOdd,
            (_, true) => FillRule::Positive,
            _ => FillRule::NonZero,
        };
        let case = Case { family: "shrunk", path: BezPath::from_svg(data).unwrap(), options };
        assert_eq!(trial(&case).err(), None, "{line}");
    }
}
