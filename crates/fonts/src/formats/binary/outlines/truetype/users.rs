//! Mends the composites that stay composites while a glyph that they use is rewritten.

use kurbo::Point;

use crate::formats::binary::fault::GlyphFault;
use crate::formats::binary::tables::glyf::composite::{Anchor, Part};
use crate::formats::binary::tables::glyf::records::Records;
use crate::formats::binary::tables::glyf::shape::{Shape, Shapes};
use crate::formats::binary::tables::metrics::Bounds;
use crate::formats::binary::tables::notes::Notes;

/// Two ways to compute one placed point agree far better than this, in font units.
const SAME_POINT: f64 = 1e-6;

/// The new outlines, with every component where the input had it.
struct Anchored<'a> {
    old: &'a Records<'a>,
    new: &'a Records<'a>,
}

impl Shapes for Anchored<'_> {
    fn count(&self) -> usize {
        self.new.len()
    }

    fn shape(&self, index: usize) -> Result<Shape, GlyphFault> {
        let mut shape = self.new.shape(index)?;
        if shape.parts.iter().any(is_matched) {
            let placements = self.old.flatten(index)?.placements;
            for (part, placement) in shape.parts.iter_mut().zip(placements) {
                part.set_offset(placement.transform.translation());
            }
        }
        Ok(shape)
    }
}

pub fn is_matched(part: &Part) -> bool {
    matches!(part.anchor, Anchor::Match { .. })
}

/// Drops the instructions of the `users`, renumbers their matched points and corrects their boxes.
/// Those that are `fixed` have no overlap any more, and lose the flag.
pub fn mend(
    old: &Records,
    new: &mut Records,
    users: &[usize],
    fixed: impl Fn(usize) -> bool,
    notes: &mut Notes,
) {
    let mut mended = Vec::new();
    for &index in users {
        let Some(mut composite) = old.composite(index) else { continue };
        let mut changed = fixed(index) && composite.set_flag(false);
        if composite.drop_instructions() {
            notes.about(index, "dropped its instructions: a glyph that it uses was changed");
            changed = true;
        }
        if composite.parts.iter().any(is_matched) {
            // What could not be placed before is left as it is.
            if let Ok(lost) = rematch(&Anchored { old, new }, index, &mut composite.parts) {
                changed = true;
                if lost {
                    notes.about(index, "a matched point is gone: its component now has an offset");
                }
            }
        }
        if changed {
            mended.push((index, composite.encode()));
        }
    }
    mended.into_iter().for_each(|(index, record)| new.set(index, record));

    for &index in users {
        let drawn = |records: &Records| records.flatten(index).map(|f| Bounds::around(f.points));
        match (drawn(old), drawn(new)) {
            (Ok(before), Ok(after)) if before != after => {
                new.set_bounds(index, after.unwrap_or_default());
            }
            _ => {}
        }
    }
}

/// Gives matched points their new numbers. Returns whether a match had to become an offset.
fn rematch(anchored: &Anchored, index: usize, parts: &mut [Part]) -> Result<bool, GlyphFault> {
    let before = anchored.old.flatten(index)?;
    let after = anchored.flatten(index)?;
    let mut lost = false;
    for (part, placement) in parts.iter_mut().zip(after.placements) {
        let Anchor::Match { earlier, .. } = part.anchor else { continue };
        let joint = before.points[earlier];
        let find = |points: &[Point]| {
            points
                .iter()
                .take(u16::MAX.into())
                .position(|p| p.distance_squared(joint) < SAME_POINT.powi(2))
        };
        match (find(&after.points[..placement.points.start]), find(&after.points[placement.points]))
        {
            (Some(earlier), Some(own)) => part.anchor = Anchor::Match { earlier, own },
            _ => {
                part.set_offset(placement.transform.translation());
                lost = true;
            }
        }
    }
    Ok(lost)
}
