//! The axes of a variable font, and the way back from normalized to user coordinates.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/avar>

use std::ops::RangeInclusive;

use read_fonts::tables::avar::Avar;
use read_fonts::tables::fvar::Fvar;
use read_fonts::types::{F2Dot14, Fixed, Tag};
use read_fonts::{FontData, FontRead};

use crate::formats::binary::bytes::size16_at;
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tags::{AVAR, FVAR};

/// The most parametric of published fonts have about a hundred.
const MAX_AXES: usize = 512;
const FVAR_AXIS_COUNT: usize = 8;
/// The step between normalized coordinates.
const RESOLUTION: f64 = 1.0 / 16384.0;
/// User coordinates are 16.16 numbers, so more decimals would say nothing.
const MAX_DECIMALS: i32 = 5;

/// 0 for a static font.
pub fn axis_count(face: &Face) -> usize {
    face.get(FVAR).and_then(|fvar| size16_at(fvar, FVAR_AXIS_COUNT)).unwrap_or(0)
}

struct Axis {
    tag: Tag,
    min: f64,
    default: f64,
    max: f64,
    /// The segment map of `avar`: pairs of a coordinate before and after it.
    map: Vec<(f64, f64)>,
}

impl Axis {
    fn normalized(&self, user: f64) -> f64 {
        let reach =
            if user < self.default { self.default - self.min } else { self.max - self.default };
        let unmapped = if reach > 0.0 { (user - self.default) / reach } else { 0.0 };
        match self.map.windows(2).find(|pair| pair[0].0 < pair[1].0 && unmapped <= pair[1].0) {
            Some(&[(a, from), (b, to)]) => from + (to - from) * (unmapped - a) / (b - a),
            _ => unmapped,
        }
    }

    /// The roundest user coordinate that comes to `normalized`.
    fn user(&self, normalized: f64) -> f64 {
        let segment =
            self.map.windows(2).find(|pair| (pair[0].1..=pair[1].1).contains(&normalized));
        let unmapped = match segment {
            Some(&[(a, from), (b, to)]) if to > from => {
                a + (b - a) * (normalized - from) / (to - from)
            }
            Some(&[(a, _), _]) => a,
            _ => normalized,
        };
        let reach = if unmapped < 0.0 { self.default - self.min } else { self.max - self.default };
        let exact = self.default + unmapped * reach;
        (0..=MAX_DECIMALS)
            .map(|decimals| (exact * 10f64.powi(decimals)).round() / 10f64.powi(decimals))
            .find(|round| (round - exact).abs() <= reach * RESOLUTION)
            .unwrap_or(exact)
    }
}

pub struct Axes<'a> {
    axes: Vec<Axis>,
    /// Present if `avar` is of version 2, in which each axis can drive the others.
    coupling: Option<(Fvar<'a>, Avar<'a>)>,
}

impl<'a> Axes<'a> {
    /// `None` for a static font.
    pub fn read(face: &'a Face) -> Result<Option<Self>, Fault> {
        let Some(data) = face.get(FVAR) else { return Ok(None) };
        let fvar = Fvar::read(FontData::new(data)).map_err(|_| Fault::truncated(FVAR))?;
        match axis_count(face) {
            0 => return Ok(None),
            1..=MAX_AXES => {}
            _ => return Err(Fault::in_table(FVAR, format!("has more than {MAX_AXES} axes"))),
        }
        let avar = face.get(AVAR).map(|data| Avar::read(FontData::new(data)));
        let avar = avar.transpose().map_err(|_| Fault::truncated(AVAR))?;
        let records = fvar.axes().ok().filter(|records| records.len() == axis_count(face));
        let axis = |record: &read_fonts::tables::fvar::VariationAxisRecord| Axis {
            tag: record.axis_tag(),
            min: record.min_value().to_f64(),
            default: record.default_value().to_f64(),
            max: record.max_value().to_f64(),
            map: Vec::new(),
        };
        let mut axes: Vec<Axis> =
            records.ok_or_else(|| Fault::truncated(FVAR))?.iter().map(axis).collect();
        // Version 2 may do without segment maps.
        if let Some(avar) = avar.as_ref().filter(|avar| avar.axis_count() > 0) {
            let maps = avar.axis_segment_maps();
            let mut maps = maps.iter();
            for axis in &mut axes {
                let map = maps.next().and_then(Result::ok).ok_or_else(|| Fault::truncated(AVAR))?;
                let value = |at: F2Dot14| f64::from(at.to_f32());
                let pairs = map.axis_value_maps().iter();
                axis.map =
                    pairs.map(|p| (value(p.from_coordinate()), value(p.to_coordinate()))).collect();
            }
        }
        let coupling = avar.filter(|avar| avar.version().major >= 2).map(|avar| (fvar, avar));
        Ok(Some(Self { axes, coupling }))
    }

    /// The normalized coordinates that users can reach on each axis.
    pub fn ranges(&self) -> Vec<RangeInclusive<f64>> {
        let side = |reaches: bool, end: f64| if reaches { end } else { 0.0 };
        self.axes
            .iter()
            .map(|a| side(a.min < a.default, -1.0)..=side(a.max > a.default, 1.0))
            .collect()
    }

    pub fn are_coupled(&self) -> bool {
        self.coupling.is_some()
    }

    /// The coordinates at which the deltas are evaluated when the axes are set to `setting`.
    pub fn location(&self, setting: &[f64]) -> Vec<f64> {
        let Some((fvar, avar)) = &self.coupling else { return setting.to_vec() };
        let user =
            self.axes.iter().zip(setting).map(|(a, at)| (a.tag, Fixed::from_f64(a.user(*at))));
        let mut location = vec![F2Dot14::ZERO; setting.len()];
        fvar.user_to_normalized(Some(avar), user, &mut location);
        location.into_iter().map(|at| at.to_f32().into()).collect()
    }

    /// The location of a setting as [`Self::describe`] gives it.
    pub fn normalize(&self, described: &[(String, f64)]) -> Vec<f64> {
        let setting = |axis: &Axis| {
            let named = described.iter().find(|(tag, _)| tag == axis.tag.to_string().trim_end());
            named.map_or(0.0, |(_, user)| axis.normalized(*user))
        };
        self.location(&Vec::from_iter(self.axes.iter().map(setting)))
    }

    /// A setting in user coordinates, without the axes that are at their default.
    pub fn describe(&self, setting: &[f64]) -> Vec<(String, f64)> {
        let moved = self.axes.iter().zip(setting).filter(|(_, at)| **at != 0.0);
        moved
            .map(|(axis, at)| (axis.tag.to_string().trim_end().to_owned(), axis.user(*at)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn user_coordinates_undo_the_segment_map_and_come_out_round() {
        // 700 is 0.6 of the way to 900, which 2.14 can only come near.
        let near = (0.6 / RESOLUTION).round() * RESOLUTION;
        let map = vec![(-1.0, -1.0), (0.0, 0.0), (near, 0.25), (1.0, 1.0)];
        let axis = Axis { tag: Tag::new(b"wght"), min: 100.0, default: 400.0, max: 900.0, map };
        assert_eq!(
            [-1.0, -0.5, 0.25, 0.625, 1.0].map(|at| axis.user(at)),
            [100.0, 250.0, 700.0, 800.0, 900.0]
        );
    }
}
