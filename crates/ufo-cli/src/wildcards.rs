//! On Windows the shell leaves `fonts\*.ttf` for the program to expand.

use std::path::PathBuf;

/// The files that `*` and `?` stand for, in order. A path that matches none stays, for the message.
pub fn expand(path: PathBuf) -> Vec<PathBuf> {
    let Some(text) = path.to_str().filter(|text| text.contains(['*', '?'])) else {
        return vec![path];
    };
    // Brackets are part of many a variable font's name.
    let pattern = text.replace('[', "[[]");
    let options = glob::MatchOptions {
        case_sensitive: false,
        require_literal_leading_dot: true,
        ..Default::default()
    };
    let matches = glob::glob_with(&pattern, options).into_iter().flatten();
    match matches.collect::<Result<Vec<_>, _>>() {
        Ok(found) if !found.is_empty() => found,
        _ => vec![path],
    }
}
