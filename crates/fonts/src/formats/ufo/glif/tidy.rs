//! A copy of a glyph file that holds only what is drawn.
//!
//! norad refuses a whole file for a comment, an empty `<note/>` or an attribute that it does not know,
//! and names no line. The copy is free of the first kind of flaw, and making it finds the line of any
//! flaw in the outline.

use std::borrow::Cow;

use norad::PointType;
use quick_xml::escape::escape;

use super::tags::{Glif, points};
use crate::formats::xml::Element;

const POINT: [&str; 4] = ["x", "y", "type", "smooth"];
const COMPONENT: [&str; 7] =
    ["base", "xScale", "xyScale", "yxScale", "yScale", "xOffset", "yOffset"];

pub fn tidied(glif: &Glif) -> Result<String, String> {
    let mut text = String::from("<glyph name='tidied' format='2'><outline>");
    for &contour in &glif.contours {
        text.push_str("<contour>");
        text.extend(tidied_points(contour)?);
        text.push_str("</contour>");
    }
    for &component in &glif.components {
        text.push_str(&tidied_component(component)?);
    }
    Ok(text + "</outline></glyph>")
}

fn tidied_points(contour: Element) -> Result<impl Iterator<Item = String>, String> {
    let mut tidy = points(contour).map(tidied_point).collect::<Result<Vec<_>, _>>()?;
    let is_handle = |point: &(PointType, String)| point.0 == PointType::OffCurve;
    if tidy.first().is_some_and(|point| point.0 == PointType::Move) {
        // Old editors left handles at the end of an open contour. They draw nothing.
        while tidy.pop_if(|point| is_handle(point)).is_some() {}
    }
    let mut handles = tidy.iter().rev().take_while(|point| is_handle(point)).count();
    for (index, ((kind, _), tag)) in tidy.iter().zip(points(contour)).enumerate() {
        handles = match kind {
            PointType::Move if index > 0 => return Err(tag.error("a move is inside a contour")),
            PointType::Line if handles > 0 => {
                return Err(tag.error("a line follows a handle, or a point that lacks its type"));
            }
            PointType::Curve if handles > 2 => {
                return Err(tag.error("a curve has more than two handles"));
            }
            PointType::OffCurve => handles + 1,
            _ => 0,
        };
    }
    Ok(tidy.into_iter().map(|(_, text)| text))
}

fn tidied_point(tag: Element) -> Result<(PointType, String), String> {
    let [x, y, kind, smooth] = tag.attributes_named(POINT)?;
    let kind = match kind.as_deref().map(str::trim) {
        Some(kind) => kind
            .parse()
            .map_err(|_| tag.error(format!("type=\"{kind}\" is not a type of point")))?,
        None => tag.check_spelling(&["type"]).map(|()| PointType::OffCurve)?,
    };
    let coordinate = |name, value: Option<Cow<str>>| {
        number(tag, name, &value.ok_or_else(|| tag.error(format!("a point has no {name}")))?)
    };
    let (x, y) = (coordinate("x", x)?, coordinate("y", y)?);
    let smooth = if smooth.as_deref() == Some("yes") { " smooth='yes'" } else { "" };
    Ok((kind, format!("<point{x}{y} type='{kind}'{smooth}/>")))
}

fn tidied_component(tag: Element) -> Result<String, String> {
    let [base, transform @ ..] = tag.attributes_named(COMPONENT)?;
    let base = base.filter(|base| !base.is_empty());
    let base = base.ok_or_else(|| tag.error("a component has no base"))?;
    tag.check_spelling(&COMPONENT[1..])?;
    let mut text = format!("<component base='{}'", escape(base));
    for (name, value) in COMPONENT[1..].iter().zip(transform) {
        text.extend(value.map(|value| number(tag, name, &value)).transpose()?);
    }
    Ok(text + "/>")
}

/// The attribute, with a space before it.
fn number(tag: Element, name: &str, value: &str) -> Result<String, String> {
    let value = value.trim();
    match value.parse::<f64>() {
        Ok(_) => Ok(format!(" {name}='{value}'")),
        Err(_) => Err(tag.error(format!("{name}=\"{value}\" is not a number"))),
    }
}
