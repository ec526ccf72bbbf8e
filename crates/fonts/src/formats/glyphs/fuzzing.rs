//! What the fuzz targets do with any bytes.

use std::path::PathBuf;

use super::text::files::{File, Files};
use super::text::plist::{Tokens, Value};
use super::text::splice::Splices;
use crate::formats::opened::OpenedFont;
use crate::model::changes::Changes;
use crate::storage::Text;
use crate::{Layers, Options};

fn open(bytes: &[u8]) -> Option<Files> {
    let main = File::new(PathBuf::new(), Text::decode(bytes.to_vec()).ok()?).ok()?;
    Some(Files { path: PathBuf::new(), main, package: None })
}

/// Whatever is written can be opened again, and has the glyphs that it had.
pub fn glyphs_source(data: &[u8]) {
    let Some(before) = open(data) else { return };
    let options = Options {
        per_master: true,
        layers: Layers::All,
        drop_hinting: data.len().is_multiple_of(4),
        ..Options::default()
    };
    let Ok((_, Changes::File(bytes))) = before.process(&options, &()) else { return };
    let after = open(&bytes).expect("the result cannot be scanned");
    let names =
        |files| super::source::index(files).map(|font| font.names(0..font.glyphs.len())).unwrap();
    assert_eq!(names(&before), names(&after));
}

/// Splices into any dictionary give a text that scans, and that holds what was put in.
pub fn glyphs_text(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else { return };
    let Ok(tokens) = Tokens::scan(text) else { return };
    let root = tokens.root(text);
    let is_list = |(key, _): &(Value, Value)| root.get(key.raw()).is_some_and(Value::is_list);
    let Some((key, _)) = root.entries().find(is_list).filter(|(key, _)| key.raw() != "~") else {
        return;
    };
    let key = key.raw();
    // The length of each item decides whether it goes, stays or is doubled.
    let copies = |item: Value| vec![item.raw().to_owned(); item.raw().len() % 3];
    let slots: Vec<_> = root.items_of(key).map(copies).collect();
    let name = root.entries().find_map(|(_, value)| value.string()).unwrap_or_default();
    let mut splices = Splices::default();
    splices.fill(root, key, 0, &slots);
    splices.set(root, "~", super::text::splice::string(&name));

    let text = splices.applied(text, 0..text.len());
    let tokens = Tokens::scan(&text).expect("the result cannot be scanned");
    let root = tokens.root(&text);
    assert_eq!(Vec::from_iter(root.items_of(key).map(Value::raw)), slots.concat());
    assert_eq!(root.string_of("~"), Some(name));
}
