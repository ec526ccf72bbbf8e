//! The anchors that ufo2ft's `propagateAnchors` gives a composite, to tell whether decomposing
//! changes them.

use std::collections::{BTreeMap, HashMap};

use kurbo::{Affine, Point};

use super::set::Set;
use crate::model::glyph_set::GlyphSet;

pub type Anchors = BTreeMap<String, Point>;

/// A warning, if the glyph is exported with other anchors once these components are `decomposed`.
pub fn warning(set: &Set, index: usize, decomposed: &[usize]) -> Option<&'static str> {
    let mut propagation = Propagation { set, done: HashMap::new() };
    let (before, after) = (propagation.of(index, &[]), propagation.of(index, decomposed));
    if before.anchors.iter().any(|(name, place)| after.anchors.get(name) != Some(place)) {
        Some("decomposed, so propagateAnchors no longer gives it its components' anchors")
    } else {
        (before.anchors != after.anchors)
            .then_some("decomposed in part, so propagateAnchors gives it more anchors")
    }
}

#[derive(Clone, Default)]
struct Exported {
    anchors: Anchors,
    /// How many letters it holds, by which a ligature numbers its anchors.
    letters: usize,
}

struct Propagation<'a> {
    set: &'a Set<'a>,
    done: HashMap<usize, Exported>,
}

impl Propagation<'_> {
    /// The glyph was drawn, so its components are neither circular nor too deep.
    fn of(&mut self, index: usize, without: &[usize]) -> Exported {
        let own = self.set.anchors(index);
        let categories = &self.set.ufo.lib.categories;
        let category = categories.get(&*self.set.name(index)).map(String::as_str);
        let mut attaches = own.keys().any(|name| name.starts_with('_'));
        let is_mark = if categories.is_empty() { attaches } else { category == Some("mark") };
        if is_mark && !own.is_empty() {
            return Exported { anchors: own, letters: 0 };
        }
        let glyph = self.set.read(index).unwrap_or_default();
        let kept = glyph.components.iter().enumerate().filter(|(at, _)| !without.contains(at));
        let kept = kept.filter_map(|(_, c)| Some((*c.base.as_ref().ok()?, c.transform)));
        let (mut anchors, mut letters) = (Anchors::new(), 0);
        for (position, (base, transform)) in kept.enumerate() {
            let base = self.of_base(base);
            if !base.anchors.keys().any(|name| name.starts_with('_') || name.starts_with("exit")) {
                anchors.retain(|name, _| !name.starts_with("exit"));
            }
            for (name, place) in base.anchors {
                let is_attaching = name.starts_with('_');
                if (is_attaching && (position > 0 || attaches))
                    || (position > 0 && name.starts_with("entry"))
                {
                    continue;
                }
                let mut name = mirrored(name, transform);
                let is_cursive = name.starts_with("entry") || name.starts_with("exit");
                if category == Some("ligature") && base.letters > 0 && !is_attaching && !is_cursive
                {
                    name = numbered(&name, letters);
                }
                anchors.insert(name, transform * place);
                attaches |= is_attaching;
            }
            letters += base.letters;
        }
        // A mark that hangs below has no top.
        for (attaching, opposite) in [("_bottom", "top"), ("_top", "bottom")] {
            if own.contains_key(attaching) {
                anchors.retain(|name, _| name.trim_start_matches('_') != opposite);
            }
        }
        anchors.extend(own);
        letters = letters.max(usize::from(!attaches && !anchors.is_empty()));
        Exported { anchors, letters }
    }

    fn of_base(&mut self, base: usize) -> Exported {
        if !self.done.contains_key(&base) {
            let exported = self.of(base, &[]);
            self.done.insert(base, exported);
        }
        self.done[&base].clone()
    }
}

/// A flip, or half a turn, swaps the sides in a name.
fn mirrored(name: String, transform: Affine) -> String {
    let [a, b, ..] = transform.as_coeffs();
    let flips_x = a < 0.0 && b == 0.0;
    let flips_y = (transform.determinant() < 0.0) != flips_x;
    let swaps =
        [(flips_x, "left", "right"), (flips_x, "exit", "entry"), (flips_y, "bottom", "top")];
    swaps.into_iter().filter(|swap| swap.0).fold(name, |name, (_, one, other)| {
        if name.contains(one) { name.replace(one, other) } else { name.replace(other, one) }
    })
}

fn numbered(name: &str, letters_before: usize) -> String {
    let (stem, number) = name.split_once('_').unwrap_or((name, ""));
    format!("{stem}_{}", letters_before.saturating_add(number.parse().unwrap_or(1)))
}
