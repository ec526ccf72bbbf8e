//! Which glyphs the caller asked for.

use std::collections::HashSet;
use std::path::Path;

use globset::{GlobBuilder, GlobMatcher};

use crate::{Error, Options};

/// The glyphs that [`Options::glyphs`] and [`Options::exclude`] leave.
pub struct Selection<'a> {
    /// `None` selects everything.
    wanted: Option<Patterns<'a>>,
    excluded: Patterns<'a>,
}

impl<'a> Selection<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            wanted: (!options.glyphs.is_empty()).then(|| Patterns::new(&options.glyphs)),
            excluded: Patterns::new(&options.exclude),
        }
    }

    pub fn includes(&self, name: &str) -> bool {
        self.wanted.as_ref().is_none_or(|wanted| wanted.matches(name))
            && !self.excluded.matches(name)
    }

    /// Whether every glyph is included, so that no name need be looked up.
    pub(super) fn is_everything(&self) -> bool {
        self.wanted.is_none() && self.excluded.names.is_empty()
    }
}

/// Each pattern also counts as a plain name, since a glyph's name may hold `*` or `[`.
struct Patterns<'a> {
    names: HashSet<&'a str>,
    globs: Vec<GlobMatcher>,
}

impl<'a> Patterns<'a> {
    fn new(patterns: &'a [String]) -> Self {
        Self {
            names: patterns.iter().map(String::as_str).collect(),
            globs: patterns.iter().filter_map(|pattern| glob(pattern)).collect(),
        }
    }

    fn matches(&self, name: &str) -> bool {
        self.names.contains(name) || self.globs.iter().any(|glob| glob.is_match(name))
    }
}

/// `None` for a plain name, and for a pattern that is no valid glob.
fn glob(pattern: &str) -> Option<GlobMatcher> {
    if !pattern.contains(['*', '?', '[', '{']) {
        return None;
    }
    // The default for backslashes depends on the platform.
    let glob = GlobBuilder::new(pattern).backslash_escape(true).build().ok()?;
    Some(glob.compile_matcher())
}

/// Refuses a `--glyphs` or `--exclude` pattern that matches none of the font's `names`.
pub fn check_patterns<S: AsRef<str>>(
    font: &Path,
    names: impl Iterator<Item = S>,
    options: &Options,
) -> Result<(), Error> {
    if options.glyphs.is_empty() && options.exclude.is_empty() {
        return Ok(());
    }
    let owned: Vec<S> = names.collect();
    let names: HashSet<&str> = owned.iter().map(AsRef::as_ref).collect();
    let matches = |pattern: &str| {
        names.contains(pattern)
            || glob(pattern).is_some_and(|glob| names.iter().any(|name| glob.is_match(name)))
    };
    let unmatched: Vec<String> = (options.glyphs.iter().chain(&options.exclude))
        .filter(|pattern| !matches(pattern))
        .map(|pattern| format!("'{pattern}'"))
        .collect();
    if unmatched.is_empty() {
        return Ok(());
    }
    let cause = format!("no glyph matches {}", unmatched.join(", "));
    Err(Error::Refused { path: font.to_owned(), cause })
}
