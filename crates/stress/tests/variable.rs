//! A quick slice of the stress run on variable outlines.

use kurbo::{BezPath, Point};
use overlap_core::remove_variable_overlaps;
use overlap_stress::oracle;
use overlap_stress::variable::{VariableCase, Verdict, fault_at, trial};
use rayon::prelude::*;

const COUNT: usize = 200;

/// Seeds whose results tend to have a short spike of no width, or a sliver that runs the other way.
const THIN_FAULTS: [u64; 12] =
    [2397, 3017, 4357, 7489, 8624, 9454, 9999, 10444, 11028, 49363, 58286, 7_124_549];
/// Those that tend to lose a corner, a counter or a gap just wider than the tolerance.
const SMALL_LOSSES: [u64; 11] =
    [8791, 24987, 26364, 27718, 36228, 47630, 51161, 51468, 75347, 96988, 7_136_355];
/// One-axis outlines that tend to go wrong in a short stretch: at an event, or at the end of a narrow band.
const BRIEF_FAULTS: [u64; 2] = [4581, 25768];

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
fn nothing_goes_wrong_between_the_locations_that_the_engine_samples_evenly() {
    for case in BRIEF_FAULTS.map(VariableCase::new) {
        let result = remove_variable_overlaps(&case.path, &case.options).unwrap().unwrap().path;
        let fault = (-256..=256).into_par_iter().find_map_first(|step| {
            Some((step, fault_at(&case, Some(&result), &[f64::from(step) / 256.0])?))
        });
        assert!(fault.is_none(), "seed {}: {fault:?}", case.seed);
    }
}

#[test]
fn the_oracle_sees_a_tiny_counter_and_holds_ink_to_the_way_of_a_model() {
    let path = |more: &str| BezPath::from_svg(&format!("M0 0 H100 V100 H0 Z {more}")).unwrap();
    let (before, after) = (path("M50.02 50.02 v0.02 h0.02 Z"), path("M50 50 V51 H51 Z"));
    assert_eq!(oracle::stray_edge(&before, |winding| winding != 0, &after, 4.0), None);
    let runs_against = |model| oracle::thick_overlap(&path(""), Some(&model), 0.6).is_some();
    assert!(runs_against(path("").reverse_subpaths()) && !runs_against(path("")));
}

#[test]
fn the_oracle_sees_a_speck_in_the_ink_and_a_thick_overlap() {
    let path = |more: &str| BezPath::from_svg(&format!("M0 0 H100 V100 H0 Z {more}")).unwrap();
    let stray = |more| oracle::stray_edge(&path(""), |winding| winding != 0, &path(more), 4.0);
    assert_eq!(stray("M50 50 V51 H51 Z"), Some(Point::new(50.0, 50.5)));
    assert_eq!(stray("M98 50 V51 H99 Z"), None);
    let overlaps = |more| oracle::thick_overlap(&path(more), None, 0.6).is_some();
    assert!(overlaps("M99 0 H200 V100 H99 Z") && !overlaps("M99.6 0 H200 V100 H99.6 Z"));
}
