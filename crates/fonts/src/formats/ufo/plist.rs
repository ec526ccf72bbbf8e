//! Reading XML property lists where they stand. Only what is asked for has to be valid, since old
//! tools put arbitrary XML in a lib.

use std::borrow::Cow;

use crate::formats::xml::{Document, Element, Splices};

/// A key of a `<dict>` and its value.
pub struct Entry<'a> {
    pub name: Cow<'a, str>,
    pub key: Element<'a>,
    pub value: Element<'a>,
}

impl Entry<'_> {
    pub fn remove(&self, splices: &mut Splices) {
        splices.remove(self.key);
        splices.remove(self.value);
    }
}

/// The value that a property list file holds, which must be a `kind`.
pub fn top<'a>(document: &'a Document, kind: &str) -> Result<Element<'a>, String> {
    let root = document.root();
    if let Some(second) = root.children().nth(1).filter(|_| root.name() == "plist") {
        return Err(second.error(format!("<{}> is outside the file's <{kind}>", second.name())));
    }
    let value = if root.name() == "plist" { root.children().next() } else { Some(root) };
    let value = value.filter(|value| value.name() == kind);
    value.ok_or_else(|| root.error(format!("expected a property list with one <{kind}>")))
}

pub fn entries(dict: Element<'_>) -> impl Iterator<Item = Entry<'_>> {
    let pairs = dict.children().zip(dict.children().skip(1));
    let pairs = pairs.filter(|(key, value)| key.name() == "key" && value.name() != "key");
    pairs.map(|(key, value)| Entry { name: key.text(), key, value })
}

/// Of keys with the same name the last counts, as it does for the compilers.
pub fn get<'a>(dict: Element<'a>, name: &str) -> Option<Element<'a>> {
    entries(dict).filter(|entry| entry.name == name).last().map(|entry| entry.value)
}

/// The items of `value`, which must be an array. `key` names it in the error.
pub fn items<'a>(value: Element<'a>, key: &str) -> Result<Vec<Element<'a>>, String> {
    match value.name() {
        "array" => Ok(value.children().collect()),
        _ => Err(value.error(format!("{key} is not an array"))),
    }
}

/// Whether `value` is anything but an empty array or dictionary.
pub fn holds_something(value: Element) -> bool {
    !matches!(value.name(), "array" | "dict") || value.children().next().is_some()
}

pub fn number(value: Element) -> Option<f64> {
    value.text().trim().parse().ok()
}

pub fn is_true(value: Element) -> bool {
    value.name() == "true" || number(value).is_some_and(|number| number != 0.0)
}
