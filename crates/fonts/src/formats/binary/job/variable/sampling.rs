//! The places in the design space at which a glyph is checked.
//!
//! The starts, peaks and ends of a glyph's regions are the *stops* of each axis. They cut the space
//! into cells in which every point moves linearly along each axis, so shapes are at their most
//! extreme at the cells' corners. An overlap can still come and go inside a cell, so that is sampled
//! too. No sampling proves that there is none.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::formats::binary::tables::axes::RESOLUTION;
use crate::formats::binary::tables::region::Region;

/// Ten times the regions of a glyph in a font of 13 axes.
const MAX_PEAKS: usize = 1024;
/// The largest grid that is checked whole.
const MAX_GRID: usize = 400;
/// A cell is halved along each axis up to this often, while the grid stays within [`MAX_GRID`].
const MAX_HALVINGS: usize = 4;
/// Samples of each scattered kind, for a space whose cells have too many corners.
const SCATTERED_CORNERS: usize = 256;
const SCATTERED_STOPS: usize = 128;
const SCATTERED_INSIDE: usize = 128;

/// A normalized coordinate in steps of [`RESOLUTION`], so that equal places compare equal.
type Steps = i32;

/// The places to check besides the default, simplest first. With `every_axis`, the axes that no
/// region names are varied too.
pub fn settings(
    regions: &[&Region],
    ranges: &[RangeInclusive<f64>],
    every_axis: bool,
) -> Vec<Vec<f64>> {
    let steps = |axis: usize, at: f64| {
        (at.clamp(*ranges[axis].start(), *ranges[axis].end()) / RESOLUTION) as Steps
    };
    let mut stops = vec![BTreeSet::from([0]); ranges.len()];
    for span in regions.iter().flat_map(|region| &region.spans) {
        stops[span.axis].extend([span.start, span.peak, span.end].map(|at| steps(span.axis, at)));
    }
    if every_axis && !regions.is_empty() {
        for (axis, stops) in stops.iter_mut().enumerate() {
            stops.extend([steps(axis, -1.0), steps(axis, 1.0)]);
        }
    }
    let mut stops: Vec<Vec<Steps>> = stops.into_iter().map(Vec::from_iter).collect();

    let peak = |region: &&Region| {
        let mut place = vec![0; ranges.len()];
        region.spans.iter().for_each(|span| place[span.axis] = steps(span.axis, span.peak));
        place
    };
    let mut places =
        Vec::from_iter(regions.iter().map(peak).collect::<BTreeSet<_>>().into_iter().rev());
    places.sort_by_key(|place| place.iter().filter(|at| **at != 0).count());
    places.truncate(MAX_PEAKS);
    if grid_size(&stops) > MAX_GRID {
        let halfway: Vec<Vec<Steps>> =
            places.iter().map(|peak| peak.iter().map(|at| at / 2).collect()).collect();
        places.extend(halfway);
        places.extend(scattered(&stops));
    } else {
        for _ in 0..=MAX_HALVINGS {
            places.extend(grid(&stops));
            stops = stops.iter().map(|stops| with_midpoints(stops)).collect();
            if grid_size(&stops) > MAX_GRID {
                break;
            }
        }
    }

    let mut seen = BTreeSet::from([vec![0; ranges.len()]]);
    places.retain(|place| seen.insert(place.clone()));
    places
        .iter()
        .map(|place| place.iter().map(|at| f64::from(*at) * RESOLUTION).collect())
        .collect()
}

fn grid_size(stops: &[Vec<Steps>]) -> usize {
    stops.iter().fold(1, |size, stops| size.saturating_mul(stops.len()))
}

fn grid(stops: &[Vec<Steps>]) -> impl Iterator<Item = Vec<Steps>> {
    (0..grid_size(stops)).map(|mut number| {
        let digit = |stops: &Vec<Steps>| {
            let stop = stops[number % stops.len()];
            number /= stops.len();
            stop
        };
        stops.iter().map(digit).collect()
    })
}

fn with_midpoints(stops: &[Steps]) -> Vec<Steps> {
    let pairs = stops.windows(2).flat_map(|pair| [pair[0].midpoint(pair[1]), pair[1]]);
    [stops[0]].into_iter().chain(pairs).collect()
}

/// Corners of the whole space, where the effects of all axes add up; corners of cells; and places
/// anywhere. The same for every run.
fn scattered(stops: &[Vec<Steps>]) -> Vec<Vec<Steps>> {
    let mut places = Vec::new();
    let mut random = SplitMix(0);
    let mut scatter = |count: usize, pick: fn(&[Steps], usize) -> Steps| {
        for _ in 0..count {
            places.push(stops.iter().map(|stops| pick(stops, random.next() as usize)).collect());
        }
    };
    scatter(SCATTERED_CORNERS, |stops, random| stops[random % 2 * (stops.len() - 1)]);
    scatter(SCATTERED_STOPS, |stops, random| stops[random % stops.len()]);
    scatter(SCATTERED_INSIDE, |stops, random| {
        stops[0] + (random % (stops[stops.len() - 1] - stops[0] + 1) as usize) as Steps
    });
    places
}

/// SplitMix64. It is spelled out because the samples must not change with a dependency's version.
struct SplitMix(u64);

impl SplitMix {
    fn next(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 32) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A region for each side of each axis.
    fn settings_for(axes: usize) -> Vec<Vec<f64>> {
        let region = |axis: usize, span: [f64; 3]| {
            Region::new((0..axes).map(|other| if other == axis { span } else { [0.0; 3] }))
        };
        let sides = |axis| [region(axis, [0.0, 1.0, 1.0]), region(axis, [-1.0, -1.0, 0.0])];
        let regions: Vec<Region> = (0..axes).flat_map(sides).collect();
        settings(&regions.iter().collect::<Vec<_>>(), &vec![-1.0..=1.0; axes], false)
    }

    #[test]
    fn few_axes_get_a_grid_with_the_peaks_first() {
        assert_eq!(settings_for(0).len(), 0);
        assert_eq!(settings_for(1)[..2], [[1.0], [-1.0]]);
        assert_eq!(settings_for(1).len(), 33 - 1);
        assert_eq!(settings_for(2).len(), 17 * 17 - 1);
    }

    #[test]
    fn many_axes_meet_every_corner_of_any_four() {
        let places = settings_for(13);
        assert!(places.len() <= 2 * 26 + SCATTERED_CORNERS + SCATTERED_STOPS + SCATTERED_INSIDE);
        for axes in (0u32..1 << 13).filter(|axes| axes.count_ones() == 4) {
            let corner = |place: &Vec<f64>| -> Option<Vec<bool>> {
                let chosen = place.iter().enumerate().filter(|(axis, _)| axes >> axis & 1 == 1);
                chosen.map(|(_, at)| (at.abs() == 1.0).then_some(*at > 0.0)).collect()
            };
            assert_eq!(places.iter().filter_map(corner).collect::<BTreeSet<_>>().len(), 16);
        }
    }

    #[test]
    fn a_side_that_users_cannot_reach_is_not_checked() {
        let region = Region::new([[-1.0, -1.0, 0.0]]);
        assert_eq!(settings(&[&region], &[0.0..=1.0], false).len(), 0);
    }
}
