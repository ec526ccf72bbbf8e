//! A quick slice of the stress run on variable outlines.

use kurbo::{BezPath, Point};
use overlap_core::remove_variable_overlaps;
use overlap_stress::oracle;
use overlap_stress::variable::{VariableCase, Verdict, trial};
use rayon::prelude::*;

const COUNT: usize = 200;

/// Seeds whose results tend to have a short spike of no width, or a sliver that runs the other way.
const THIN_FAULTS: [u64; 9] = [2397, 3017, 4357, 7489, 8624, 9454, 9999, 10444, 11028];
/// Those that tend to lose a corner, a counter or a gap just wider than the tolerance.
const SMALL_LOSSES: [u64; 9] = [8791, 24987, 26364, 27718, 36228, 47630, 51161, 51468, 96988];
/// Two-axis outlines that need many regions.
const STAIRCASES: [u64; 3] = [773, 2497, 2966];

#[test]
fn generated_variable_outlines_keep_every_promise() {
    let cases = Vec::from_iter(
        (0..COUNT as u64).chain(THIN_FAULTS).chain(SMALL_LOSSES).map(VariableCase::new),
    );
    let verdicts: Vec<_> = cases.par_iter().map(trial).collect();
    for (case, verdict) in cases.iter().zip(&verdicts) {
        if let Verdict::Wrong { fault, location, near } = verdict {
            panic!("{fault:?} at {location:?}, near {near:.2}\n{case}");
        }
    }
    // Giving up is never wrong, so it must be rare.
    let count = |holds: fn(&&Verdict) -> bool| verdicts.iter().filter(holds).count();
    assert!(count(|verdict| matches!(verdict, Verdict::Left(_))) < COUNT / 8);
    assert!(count(|verdict| matches!(verdict, Verdict::Cleaned { switches: true })) > 0);
}

#[test]
fn staircases_take_fewer_regions_on_request() {
    for VariableCase { seed, path, mut options, .. } in STAIRCASES.map(VariableCase::new) {
        let [plain, few] = [false, true].map(|few_regions| {
            options.few_regions = few_regions;
            remove_variable_overlaps(&path, &options).unwrap().unwrap().path.variations().count()
        });
        assert!(10 * few < 9 * plain, "seed {seed}: {few} against {plain}");
    }
}

#[test]
fn the_oracle_sees_a_speck_in_the_ink_and_a_thick_overlap() {
    let path = |more: &str| BezPath::from_svg(&format!("M0 0 H100 V100 H0 Z {more}")).unwrap();
    let stray = |more| oracle::stray_edge(&path(""), |winding| winding != 0, &path(more), 4.0);
    assert_eq!(stray("M50 50 V51 H51 Z"), Some(Point::new(50.0, 50.5)));
    assert_eq!(stray("M98 50 V51 H99 Z"), None);
    let overlaps = |more| oracle::thick_overlap(&path(more), true, 0.6).is_some();
    assert!(overlaps("M99 0 H200 V100 H99 Z") && !overlaps("M99.6 0 H200 V100 H99.6 Z"));
}
