//! `fix_directions`, with components and the sources of points.

use super::*;

fn fixing() -> Options {
    Options { fix_directions: true, ..Options::default() }
}

/// Two squares of opposite directions, which cancel in 2,500 square units.
fn cancelling() -> [Contour; 2] {
    [rectangle(-10, 0, 100, 100), reversed(rectangle(50, 50, 150, 150))]
}

#[test]
fn a_turned_contour_keeps_its_points_and_its_start() {
    let before = cancelling();
    let run = Font::new(SOURCE).with("a", &before, &[]).run(&fixing());
    assert_eq!(run.area("a"), 18_500.0);
    let points = &run.edit("a").unwrap().contours[0].points;
    assert_eq!(points[0].source, Some((0, 0)));
    let survivors: Vec<_> = points.iter().filter_map(|p| Some((p.point, p.source?))).collect();
    assert_eq!(survivors.len(), 6);
    for (point, (contour, index)) in survivors {
        assert_eq!(point, before[contour as usize].points[index as usize]);
    }
}

#[test]
fn a_composite_follows_its_fixed_base() {
    for conventions in [SOURCE, TRUETYPE] {
        let font = Font::new(conventions)
            .with("a", &cancelling(), &[])
            .with("dot", &[square()], &[])
            .with("apart", &[], &[("a", at(0, 0)), ("dot", at(0, 160))])
            .with("close", &[], &[("a", at(0, 0)), ("dot", at(110, -60))])
            .with("joined", &[], &[("a", at(0, 0)), ("dot", at(-60, 0))]);
        for options in [fixing(), Options { keep_components: true, ..fixing() }] {
            let run = font.run(&options);
            assert_eq!(run.area("a"), 18_500.0);
            assert_eq!(
                [run.status("apart"), run.status("close")],
                [const { Status::FixedInBase }; 2]
            );
        }
        assert_eq!(font.run(&fixing()).area("joined"), 23_500.0);
        let alone = font.run(&Options { glyphs: vec!["a".into()], ..fixing() });
        assert_cause(alone.status("a"), Status::Left, "which is not selected");
    }
}

#[test]
fn true_counters_stay() {
    let ring = [rectangle(0, 0, 300, 300), reversed(rectangle(100, 100, 200, 200))];
    let slashed = [&ring[..], &[reversed(rectangle(-50, 140, 350, 160))]].concat();
    let run = Font::new(SOURCE).with("o", &ring, &[]).with("slashed", &slashed, &[]).run(&fixing());
    assert_eq!((run.edit("o"), run.area("slashed")), (None, 84_000.0));
}

#[test]
fn an_instance_is_inspected_without_the_warnings_of_the_default() {
    let font = Font::new(SOURCE).with("a", &cancelling(), &[]);
    assert_eq!(font.run(&checking()).report("a").unwrap().warnings.len(), 1);
    let report = crate::process::inspect(&font, 0, &checking());
    assert_eq!((report.status, report.warnings), (Status::Overlapping, vec![]));
}
