//! Nodes: `"10 20 CURVE SMOOTH {...}"` in format 2, `(10,20,cs,{...})` in format 3.

use super::fault::Fault;
use super::version::Version;
use crate::formats::glyphs::text::plist::Value;
use crate::formats::glyphs::text::splice::number;
use crate::model::outline::{Contour, Point, PointKind};

/// An open path begins with a line node or, in late files, with a move node.
const KINDS: [(PointKind, &str, char); 5] = [
    (PointKind::Line, "LINE", 'l'),
    (PointKind::Move, "MOVE", 'm'),
    (PointKind::Curve, "CURVE", 'c'),
    (PointKind::QCurve, "QCURVE", 'q'),
    (PointKind::OffCurve, "OFFCURVE", 'o'),
];

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub point: Point,
    /// Its place in its path.
    pub index: usize,
    /// Its name and whatever else is attached to it, as written.
    pub user_data: Option<&'a str>,
    value: Value<'a>,
}

/// After its type, a node may be smooth or tangent, right or centre aligned, and locked.
const CONNECTIONS: [char; 2] = ['s', 't'];
const OTHER_LETTERS: [char; 3] = ['R', 'C', 'X'];

impl<'a> Node<'a> {
    fn read(index: usize, value: Value<'a>) -> Option<Self> {
        let (x, y, kind, smooth, user_data);
        if value.is_list() {
            let mut parts = value.items();
            (x, y) = (parts.next()?.number()?, parts.next()?.number()?);
            let letters = parts.next()?.unquoted()?;
            kind = KINDS.iter().find(|kind| letters.starts_with(kind.2))?;
            (smooth, user_data) = (letters.contains(CONNECTIONS), parts.next().map(Value::raw));
            let is_known = |c| CONNECTIONS.contains(&c) || OTHER_LETTERS.contains(&c);
            if !letters[1..].chars().all(is_known) || parts.next().is_some() {
                return None;
            }
        } else {
            let text = value.unquoted()?;
            let (words, data) = text.split_at(text.find('{').unwrap_or(text.len()));
            let mut words = words.split_whitespace();
            (x, y) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
            let word = words.next()?;
            kind = KINDS.iter().find(|kind| kind.1 == word)?;
            let connection = words.next();
            (smooth, user_data) = (connection.is_some(), Some(data));
            if connection.is_some_and(|word| word != "SMOOTH") || words.next().is_some() {
                return None;
            }
        }
        let user_data = user_data.filter(|data| !data.is_empty());
        Some(Self { point: Point { x, y, kind: kind.0, smooth }, index, user_data, value })
    }

    /// What follows the letter of its type.
    fn flags(self) -> &'a str {
        self.value.items().nth(2).and_then(Value::unquoted).map_or("", |letters| &letters[1..])
    }

    /// Whether it moves along a curve of its own when it is interpolated, as format 4 allows.
    pub fn has_higher_order(self) -> bool {
        self.user_data.is_some()
            && self.value.items().nth(3).is_some_and(|data| data.get("hoi").is_some())
    }
}

/// The nodes of a path in drawing order: a closed path stores its first node last.
pub fn read(path: Value<'_>) -> Result<Vec<Node<'_>>, Fault> {
    let node = |(index, value)| Node::read(index, value).ok_or_else(|| fault(value));
    let mut nodes = path.items_of("nodes").enumerate().map(node).collect::<Result<Vec<_>, _>>()?;
    let closed = is_closed(path);
    let last = nodes.len().saturating_sub(1);
    for node in nodes.iter_mut().filter(|node| node.point.kind == PointKind::Move) {
        if node.index != 0 && !(closed && node.index == last) {
            return Err(Fault::at(node.value, "a move node does not start its path"));
        }
        node.point.kind = PointKind::Line;
    }

    // Handles that lead to a line node draw nothing.
    let first_on_curve = nodes.iter().map(|n| n.point.kind).find(|&k| k != PointKind::OffCurve);
    let mut leads_to = first_on_curve.filter(|_| closed);
    nodes.reverse();
    nodes.retain(|node| {
        let is_handle = node.point.kind == PointKind::OffCurve;
        leads_to = if is_handle { leads_to } else { Some(node.point.kind) };
        !(is_handle && leads_to == Some(PointKind::Line))
    });
    nodes.reverse();

    match nodes.first_mut() {
        Some(_) if closed => nodes.rotate_right(1),
        Some(first) if first.point.kind == PointKind::OffCurve => {
            return Err(Fault::Unsupported("it has an open path that starts with a handle".into()));
        }
        Some(first) => first.point.kind = PointKind::Move,
        None => {}
    }
    Ok(nodes)
}

fn fault(node: Value) -> Fault {
    match node.items().nth(2).and_then(Value::unquoted) {
        Some(kind) if kind.starts_with(['u', 'h', 'r']) => {
            Fault::Unsupported("it has a quartic, Hobby or Raph spline".into())
        }
        _ => Fault::at(node, "a node is not x, y and a known type"),
    }
}

pub fn is_closed(path: Value) -> bool {
    path.flag_of("closed") == Some(true)
}

pub fn contour(nodes: &[Node]) -> Contour {
    Contour { points: nodes.iter().map(|node| node.point).collect() }
}

/// The text of a point, which continues the node `old` if there is one.
pub fn write(point: Point, old: Option<Node>, version: Version) -> String {
    if let Some(old) = old.filter(|old| old.point == point) {
        return old.value.raw().into();
    }
    let kind = if point.kind == PointKind::Move { PointKind::Line } else { point.kind };
    let (_, word, letter) = KINDS.iter().find(|other| other.0 == kind).unwrap_or(&KINDS[0]);
    let old = old.filter(|old| old.value.is_list() == (version >= Version::Three));
    let user_data =
        |separator| old.and_then(|old| old.user_data).map(|d| format!("{separator}{d}"));
    let smooth = |mark| if point.smooth && point.kind != PointKind::OffCurve { mark } else { "" };
    let (x, y) = (number(point.x), number(point.y));
    match version {
        Version::Two => {
            format!("\"{x} {y} {word}{}{}\"", smooth(" SMOOTH"), user_data(' ').unwrap_or_default())
        }
        Version::Three | Version::Four => {
            let flags = old.map_or("", Node::flags);
            let connection = smooth(if flags.contains('t') { "t" } else { "s" });
            let others = flags.replace(CONNECTIONS, "");
            format!("({x},{y},{letter}{connection}{others}{})", user_data(',').unwrap_or_default())
        }
    }
}
