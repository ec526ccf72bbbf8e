//! The outlines of testdata/hard-cases.json, which break other tools.

use kurbo::{BezPath, Shape};
use overlap_core::Options;
use overlap_stress::{Case, contours_of, trial};

/// The filled area and the number of contours, as GEOS gives them for the flattened outlines.
const EXPECTED: [(&str, f64, usize); 29] = [
    ("oval-split-copy-vanishes", 170881.5, 1),
    ("oval-split-copy-integer", 125965.0, 1),
    ("oval-copy-nudged", 182009.3, 1),
    ("counter-tangent-to-outside", 29178.3, 4),
    ("round-caps-shared-centre", 64326.0, 1),
    ("round-caps-lose-cap", 33925.1, 1),
    ("zero-handles-near-copy", 120715.6, 1),
    ("cusp-grazes-bar", 110220.0, 2),
    ("interpolated-b-counter", 112000.2, 2),
    ("interpolated-quadratic", 105696.0, 2),
    ("looping-cubics-on-grid", 9186.8, 4),
    ("shared-arc-rounded", 224364.8, 1),
    ("abutting-curves-slivers", 249999.9, 1),
    ("bowl-tangent-to-stem", 131885.1, 2),
    ("cubic-that-is-a-quadratic", 65999.9, 1),
    ("clean-cubic-with-inflection", 76360.0, 1),
    ("clean-quadratic-without-extrema", 83800.0, 1),
    ("quadratic-implied-points", 172696.7, 1),
    ("bow-tie-zero-area", 43200.0, 2),
    ("zero-area-strays", 40000.0, 1),
    ("single-contour-e", 100413.7, 2),
    ("outside-open-corner-cuts-neighbour", 111900.0, 3),
    ("mirrored-component-overlap", 113280.1, 2),
    ("vertex-on-curve", 145659.9, 2),
    ("collinear-bars-shared-edges", 132800.0, 1),
    ("flat-cubic-overshoots", 61200.0, 1),
    ("lobes-touch-at-a-point", 34887.6, 2),
    ("same-direction-nested", 160000.0, 1),
    ("rounding-recreates-crossing", 46136.0, 2),
];

fn hard_cases() -> Vec<(String, BezPath)> {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../../../testdata/hard-cases.json")).unwrap();
    let text = |case: &serde_json::Value, key: &str| case[key].as_str().unwrap().to_owned();
    cases
        .iter()
        .map(|case| (text(case, "name"), BezPath::from_svg(&text(case, "d")).unwrap()))
        .collect()
}

fn result(name: &str, path: &BezPath, grid: f64) -> BezPath {
    let case =
        Case { family: "hard", path: path.clone(), options: Options::default().with_grid(grid) };
    let result = trial(&case).unwrap_or_else(|fault| panic!("{name}: {fault:?}")).path;
    let (before, after) = (path.segments().count(), result.segments().count());
    assert!(after <= 3 * before + 12, "{name}: {before} segments became {after}");
    result
}

#[test]
fn areas_and_contour_counts_are_right() {
    let cases = hard_cases();
    assert_eq!(cases.len(), EXPECTED.len());
    for ((name, path), (expected_name, area, contours)) in cases.iter().zip(EXPECTED) {
        assert_eq!(name, expected_name);
        let result = result(name, path, 0.001);
        // Edges within 0.01 of each other are one, and the flattening loses a little.
        let allowed = 0.002 * result.perimeter(0.1) + 0.1;
        assert!((result.area().abs() - area).abs() < allowed, "{name}: {}", result.area());
        assert_eq!(contours_of(&result).len(), contours, "{name}");
    }
}

#[test]
fn results_are_clean_on_the_integer_grid() {
    for ((name, path), (_, area, _)) in hard_cases().iter().zip(EXPECTED) {
        let result = result(name, path, 1.0);
        let allowed = 0.25 * result.perimeter(0.1);
        assert!((result.area().abs() - area).abs() < allowed, "{name}: {}", result.area());
    }
}

#[test]
fn clean_cases_stay_as_they_are() {
    let is_clean = |name: &str| name.starts_with("clean-") || name == "cubic-that-is-a-quadratic";
    let clean: Vec<_> = hard_cases().into_iter().filter(|(name, _)| is_clean(name)).collect();
    assert_eq!(clean.len(), 3);
    for (name, path) in clean {
        assert_eq!(result(&name, &path, 10.0), path);
    }
}
