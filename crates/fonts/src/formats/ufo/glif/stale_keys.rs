//! The keys of a glyph's lib that describe its outline, and go stale when that changes.

use std::collections::{HashMap, HashSet};

use super::tags::{Glif, points};
use super::traits::{GLYPHS_HINTS, has_corners};
use crate::formats::ufo::plist::{self, Entry};
use crate::formats::xml::{Element, Splices};
use crate::model::outline::{Contour, Edit, PointKind};

/// Hints and instructions, which name points or hold a hash of the outline.
const HINTS: [&str; 8] = [
    "public.truetype.instructions",
    "public.postscript.hints",
    "com.adobe.type.autohint",
    "com.adobe.type.autohint.v2",
    "com.robofont.robohint.assembly",
    "com.fontlab.ttprogram",
    "com.fontlab.v2.tth",
    GLYPHS_HINTS,
];
const OVERLAP_FLAG: &str = "public.truetype.overlap";
const OBJECT_LIBS: &str = "public.objectLibs";

// What glyphsLib writes.
const NODE_DATA: &str = "com.schriftgestaltung.Glyphs.nodeUserData.";
const SHAPE_ORDER: &str = "com.schriftgestaltung.Glyphs.shapeOrder";
const COMPONENT_INFO: &str = "com.schriftgestaltung.Glyphs.ComponentInfo";
/// Arrays with an item for each component.
const COMPONENT_ARRAYS: [&str; 3] = [
    "com.schriftgestaltung.componentsAlignment",
    "com.schriftgestaltung.componentsLocked",
    "com.schriftgestaltung.componentsSmartComponentValues",
];

/// A quick test for whether [`drop_hints`] or [`clear_overlap_flag`] could find anything.
pub fn may_have_hints_or_flag(text: &str) -> bool {
    text.contains("<lib") && HINTS.iter().chain([&OVERLAP_FLAG]).any(|key| text.contains(key))
}

/// Returns a warning for each key that goes.
pub fn drop_hints(lib: Element, splices: &mut Splices) -> Vec<String> {
    let hints = plist::entries(lib).filter(|entry| HINTS.contains(&&*entry.name));
    let hints = hints.filter(|entry| entry.name != GLYPHS_HINTS || !has_corners(entry.value));
    let drop = |entry: Entry| {
        entry.remove(splices);
        format!("dropped the hints in {}", entry.name)
    };
    hints.map(drop).collect()
}

pub fn clear_overlap_flag(lib: Element, splices: &mut Splices) {
    let flags = plist::entries(lib).filter(|entry| entry.name == OVERLAP_FLAG);
    flags.filter(|entry| plist::is_true(entry.value)).for_each(|entry| entry.remove(splices));
}

/// Makes the data that is kept by identifier or by position follow the edit of `contours`. Returns
/// warnings for what had nothing left to follow.
pub fn follow(
    glif: &Glif,
    contours: &[Contour],
    edit: &Edit,
    splices: &mut Splices,
) -> Vec<String> {
    let mut warnings = Vec::new();
    let mut nodes = None;
    let decomposed = |index: usize| edit.decomposed.binary_search(&index);
    for entry in glif.lib().into_iter().flat_map(plist::entries) {
        let name = &*entry.name;
        if name == OBJECT_LIBS {
            let gone = lost_identifiers(glif, edit);
            let libs: Vec<_> = plist::entries(entry.value).collect();
            let lost: Vec<_> = libs.iter().filter(|lib| gone.contains(&*lib.name)).collect();
            lost.iter().for_each(|lib| lib.remove(splices));
            if !lost.is_empty() {
                warnings
                    .push(format!("dropped the {OBJECT_LIBS} of points and shapes that are gone"));
                if lost.len() == libs.len() {
                    entry.remove(splices);
                }
            }
        } else if let Some(old) = name.strip_prefix(NODE_DATA) {
            match nodes.get_or_insert_with(|| moved_nodes(contours, edit)).get(old) {
                Some(new) => splices.replace(entry.key.content_span(), format!("{NODE_DATA}{new}")),
                None => {
                    entry.remove(splices);
                    warnings.push("dropped the Glyphs user data of points that are gone".into());
                }
            }
        } else if name == SHAPE_ORDER {
            let order = shape_order(&entry.value.text(), edit);
            splices.replace(entry.value.span(), format!("<string>{order}</string>"));
        } else if name == COMPONENT_INFO {
            for info in entry.value.children() {
                let Some(index) = plist::get(info, "index") else { continue };
                let Ok(old) = index.text().trim().parse() else { continue };
                match decomposed(old) {
                    Ok(_) => splices.remove(info),
                    Err(before) => {
                        splices.replace(index.content_span(), (old - before).to_string())
                    }
                }
            }
        } else if COMPONENT_ARRAYS.contains(&name) {
            let items = entry.value.children().enumerate();
            items
                .filter(|(index, _)| decomposed(*index).is_ok())
                .for_each(|(_, item)| splices.remove(item));
        }
    }
    warnings.dedup();
    warnings
}

fn lost_identifiers(glif: &Glif, edit: &Edit) -> HashSet<String> {
    let kept_contours: HashMap<_, _> = edit
        .contours
        .iter()
        .filter_map(|contour| Some((contour.source?, contour.untouched)))
        .collect();
    let all_points = edit.contours.iter().flat_map(|contour| &contour.points);
    let kept_points: HashSet<_> = all_points.filter_map(|point| point.source).collect();
    let mut lost: Vec<_> = edit.decomposed.iter().map(|&index| glif.components[index]).collect();
    for (index, &contour) in glif.contours.iter().enumerate() {
        match kept_contours.get(&index) {
            Some(true) => continue,
            Some(false) => {}
            None => lost.push(contour),
        }
        let is_lost = |&(point, _): &(u32, _)| !kept_points.contains(&(index as u32, point));
        lost.extend((0..).zip(points(contour)).filter(is_lost).map(|(_, tag)| tag));
    }
    lost.into_iter().filter_map(|element| Some(element.attribute("identifier")?.into())).collect()
}

/// From the old "path.node" of each surviving point to its new one. Glyphs lists the first point of
/// a closed path last.
fn moved_nodes(contours: &[Contour], edit: &Edit) -> HashMap<String, String> {
    let node = |path: usize, point: usize, count: usize, first: PointKind| {
        let node = if first == PointKind::Move { point } else { (point + count - 1) % count };
        format!("{path}.{node}")
    };
    let old_node = |path: usize, point| {
        node(path, point, contours[path].points.len(), contours[path].points[0].kind)
    };
    let mut moved = HashMap::new();
    for (path, contour) in edit.contours.iter().enumerate() {
        if let Some(source) = contour.source.filter(|_| contour.untouched) {
            let count = contours[source].points.len();
            moved.extend((0..count).map(|at| (format!("{source}.{at}"), format!("{path}.{at}"))));
            continue;
        }
        for (index, point) in contour.points.iter().enumerate() {
            if let Some((old_path, old_point)) = point.source {
                let new = node(path, index, contour.points.len(), contour.points[0].point.kind);
                moved.insert(old_node(old_path as usize, old_point as usize), new);
            }
        }
    }
    moved
}

/// A "P" for each path and a "C" for each component, as near to the `old` order as can be.
fn shape_order(old: &str, edit: &Edit) -> String {
    let (mut paths, mut components) = (0..edit.contours.len(), 0..);
    let mut order: String = old
        .chars()
        .filter(|sign| match sign {
            'P' => paths.next().is_some(),
            'C' => components
                .next()
                .is_some_and(|index| edit.decomposed.binary_search(&index).is_err()),
            _ => false,
        })
        .collect();
    order.extend(paths.map(|_| 'P'));
    order
}
