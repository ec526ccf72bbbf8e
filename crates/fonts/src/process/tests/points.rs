//! From points to paths and back.

use super::*;
use crate::Direction;

fn svg(text: &str) -> String {
    Drawing::of(&[contour(text)]).path.to_svg()
}

#[test]
fn draws_every_kind_of_segment() {
    assert_eq!(svg("0,0l 8,0c 8,8o 0,8c"), "M0,0 L8,0 Q8,8 0,8 L0,0 Z");
    assert_eq!(svg("8,0o 8,8o 0,8c 0,0q"), "M0,8 L0,0 C8,0 8,8 0,8 Z");
    assert_eq!(svg("8,8o 0,8q 0,0l 8,0o"), "M0,8 L0,0 Q8,0 8,4 Q8,8 0,8 Z");
    assert_eq!(svg("0,0o 8,0o 8,8o"), "M4,4 Q0,0 4,0 Q8,0 8,4 Q8,8 4,4 Z");
    assert_eq!(svg("0,0m 8,0l 8,8l"), "");
    assert_eq!(svg("3,3l"), "");
    assert_eq!(svg(""), "");
}

/// The expected paths are those of fontTools' `decomposeSuperBezierSegment`.
#[test]
fn draws_super_beziers_as_fonttools_does() {
    assert_eq!(
        svg("0,0l 0,12o 12,24o 24,12o 24,0c"),
        "M0,0 C0,12 6,18 12,18 C18,18 24,12 24,0 L0,0 Z"
    );
    assert_eq!(
        svg("0,0l 0,12o 12,24o 36,24o 48,12o 48,0c"),
        "M0,0 C0,12 6,18 13,21 C20,24 28,24 35,21 C42,18 48,12 48,0 L0,0 Z"
    );
}

#[test]
fn reversing_keeps_the_start_and_moves_the_kinds() {
    assert_eq!(reversed(contour("0,0l 9,0l 9,5o 5,9o 0,9C")), contour("0,0l 0,9L 5,9o 9,5o 9,0c"));
    assert_eq!(reversed(contour("0,0m 9,0l 9,5o 0,9q")), contour("0,9m 9,5o 9,0q 0,0l"));
}

#[test]
fn a_clean_glyph_is_neither_changed_nor_reported() {
    let run =
        Font::new(SOURCE).with("o", &[square(), reversed(rectangle(9, 9, 20, 20))], &[]).remove();
    assert_eq!(run.processed.glyph_count, 1);
    assert!(run.processed.reports.is_empty() && run.processed.changes.is_empty());
}

#[test]
fn surviving_points_name_their_source() {
    let input = [rectangle(500, 0, 600, 100), square(), rectangle(50, 50, 150, 150)];
    let run = Font::new(SOURCE).with("a", &input, &[]).remove();
    let edit = run.edit("a").unwrap();
    let contours: Vec<_> = edit.contours.iter().map(|c| (c.source, c.untouched)).collect();
    assert_eq!(contours, [(Some(0), true), (Some(1), false)]);
    let sources: Vec<_> = edit.contours[1].points.iter().map(|point| point.source).collect();
    let [first, second] = [1, 2].map(|contour| move |point| Some((contour, point)));
    assert_eq!(
        sources,
        [first(0), first(1), None, second(1), second(2), second(3), None, first(3)]
    );
    assert_eq!(run.report("a").unwrap().findings.iter().filter(|f| f.components).count(), 0);
}

#[test]
fn a_contour_that_starts_on_a_handle_still_does() {
    let bowl = contour("0,50o 50,0o 100,0c 200,0l 200,100l 0,100l");
    let run =
        Font::new(SOURCE).with("a", &[bowl.clone(), rectangle(150, 50, 250, 150)], &[]).remove();
    let points = &run.edit("a").unwrap().contours[0].points;
    for (index, point) in (0..4).zip(points) {
        assert_eq!((point.point, point.source), (bowl.points[index as usize], Some((0, index))));
    }
}

#[test]
fn rewinding_swaps_the_handles() {
    let options = Options { direction: Direction::Clockwise, ..Options::default() };
    let input = contour("0,0l 90,0L 90,50o 50,90o 0,90c");
    let run = Font::new(SOURCE).with("a", std::slice::from_ref(&input), &[]).run(&options);
    assert_eq!(run.glyph("a").contours, [reversed(input)]);
    let points = &run.edit("a").unwrap().contours[0].points;
    let sources: Vec<_> = points.iter().map(|point| point.source.unwrap().1).collect();
    assert_eq!(sources, [0, 4, 3, 2, 1]);
}

#[test]
fn smooth_is_cleared_only_at_a_new_corner() {
    let circle = contour(
        "100,0C 100,55o 55,100o 0,100C -55,100o -100,55o -100,0C -100,-55o -55,-100o 0,-100C \
         55,-100o 100,-55o",
    );
    // One edge leaves the circle at its point (100, 0); another crosses the arc before (0, 100).
    let run = Font::new(SOURCE).with("a", &[circle, rectangle(50, 0, 200, 200)], &[]).remove();
    let mut smooth: Vec<_> = run.points("a").into_iter().filter(|p| p.smooth).collect();
    smooth.sort_by(|a, b| a.y.total_cmp(&b.y));
    assert_eq!(smooth, contour("0,-100C -100,0C 0,100C").points);
}

#[test]
fn implied_points_stay_implied() {
    let round = contour("0,0o 201,0o 201,201o 0,201o");
    let run = Font::new(TRUETYPE).with("a", &[round, rectangle(150, 150, 300, 300)], &[]).remove();
    let points = run.points("a");
    assert!(points.iter().all(|point| point.x.fract() == 0.0 && point.y.fract() == 0.0));
    // Three corners, two crossings, and the two points whose handles the cut has moved.
    assert_eq!(points.iter().filter(|point| point.is_on_curve()).count(), 7);
    assert_eq!(points[..2], contour("0,0o 201,0o").points);
}

#[test]
fn a_stored_midpoint_stays_stored() {
    let arch = contour("0,0l 200,0l 200,100o 100,100Q 0,100o 0,50o -20,20q");
    let run = Font::new(TRUETYPE).with("a", &[arch, rectangle(50, -50, 150, 20)], &[]).remove();
    assert!(run.points("a").contains(&contour("100,100Q").points[0]));
}

#[test]
fn open_contours_and_lone_points_keep_their_place() {
    let [first, second] = pair();
    let input = [contour("5,5m"), first, contour("0,0m 70.5,70l"), second, contour("9,9l")];
    let options = Options { grid: Some(1.0), ..Options::default() };
    let run = Font::new(SOURCE).with("a", &input, &[]).run(&options);
    let contours = &run.edit("a").unwrap().contours;
    let kept: Vec<_> = contours.iter().map(|c| (c.source.unwrap(), c.untouched)).collect();
    assert_eq!(kept, [(0, true), (1, false), (2, true), (4, true)]);
    assert_eq!(run.glyph("a").contours[2], input[2]);
    assert_eq!(run.report("a").unwrap().warnings.len(), 1);
}

#[test]
fn only_a_requested_grid_moves_surviving_points() {
    let font = Font::new(Conventions { grid: 1.0, ..SOURCE }).with(
        "a",
        &[contour("0.25,0l 100,0l 100,100.25l 0,100l"), rectangle(50, 50, 150, 150)],
        &[],
    );
    let fractions = |run: Run| -> Vec<_> {
        run.points("a").into_iter().filter(|p| p.x.fract() != 0.0 || p.y.fract() != 0.0).collect()
    };
    assert_eq!(fractions(font.remove()), contour("0.25,0l").points);
    assert_eq!(fractions(font.run(&Options { grid: Some(1.0), ..Options::default() })), []);
}
