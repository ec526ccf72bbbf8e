//! What is said about a font, with the messages of one cause folded into one. The text and the
//! GitHub output only put these into their own form.

use std::collections::BTreeMap;
use std::path::Path;

use overlap_fonts::{FontReport, GlyphReport, Report, Status};

use crate::arguments::{Arguments, Format};
use crate::words::{self, FEW_FINDINGS};

/// How many glyphs a folded message names. Fewer, if each comes with details.
const FEW_GLYPHS: usize = 8;
const FEW_DETAILS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    /// A glyph that a check found in need of a change.
    Finding,
    /// A glyph that could not be dealt with.
    Error,
    Warning,
    /// A change that was made.
    Notice,
}

pub struct Message<'a> {
    pub level: Level,
    /// The file that it is about.
    pub file: &'a Path,
    /// Starts with the font's path.
    pub text: String,
}

/// What one glyph has to say, in parts and as a whole.
struct Remark<'a> {
    glyph: &'a GlyphReport,
    detail: Option<&'a str>,
    whole: String,
}

/// By cause.
type Remarks<'a> = BTreeMap<String, Vec<Remark<'a>>>;

/// All but the summary: first the glyphs that have a status, and then the warnings.
pub fn about<'a>(font: &'a FontReport, report: &Report, arguments: &Arguments) -> Vec<Message<'a>> {
    let most = if arguments.verbose { usize::MAX } else { FEW_FINDINGS };
    let mut list = List { font, verbose: arguments.verbose, messages: Vec::new() };
    let (mut unchecked, mut warnings) = (Remarks::new(), Remarks::new());
    for glyph in &font.glyphs {
        let mut tell = |level| list.add_for(glyph, level, &words::outcome(glyph, most));
        match &glyph.status {
            Status::Unchecked(reason) => {
                let (detail, cause) = split_user(reason);
                let remark = Remark { glyph, detail, whole: words::status(&glyph.status) };
                unchecked.entry(format!("unchecked: {cause}")).or_default().push(remark);
            }
            Status::Left(_) | Status::Unreadable(_) => tell(Level::Error),
            status if status.fails() => tell(Level::Finding),
            status if arguments.verbose && *status != Status::Clean => tell(Level::Notice),
            _ => {}
        }
        for warning in glyph.warnings.iter().filter(|_| !arguments.quiet) {
            let (cause, detail) =
                warning.split_once(": ").map_or((&**warning, None), |(a, b)| (a, Some(b)));
            let remark = Remark { glyph, detail, whole: warning.clone() };
            warnings.entry(cause.into()).or_default().push(remark);
        }
    }
    if !report.allow_unchecked {
        list.fold(unchecked, Level::Error, FEW_GLYPHS);
    } else if !arguments.quiet {
        list.fold(unchecked, Level::Warning, FEW_GLYPHS);
    }
    for warning in font.warnings.iter().filter(|_| !arguments.quiet) {
        list.add(Level::Warning, &font.path, warning);
    }
    // An annotation is worth most on the glyph's own file.
    let most_apart = if arguments.format == Format::Github { FEW_GLYPHS } else { 1 };
    list.fold(warnings, Level::Warning, most_apart);
    list.messages
}

/// Takes "it uses 'a'" off a reason, which leaves the cause that the glyph shares with `a`.
fn split_user(reason: &str) -> (Option<&str>, &str) {
    match reason.find("': ").filter(|_| reason.starts_with("it uses '")) {
        Some(quote) => (Some(&reason[..=quote]), &reason[quote + "': ".len()..]),
        None => (None, reason),
    }
}

struct List<'a> {
    font: &'a FontReport,
    verbose: bool,
    messages: Vec<Message<'a>>,
}

impl<'a> List<'a> {
    fn add(&mut self, level: Level, file: &'a Path, text: &str) {
        let text = format!("{}: {text}", self.font.path.display());
        self.messages.push(Message { level, file, text });
    }

    fn add_for(&mut self, glyph: &'a GlyphReport, level: Level, text: &str) {
        let file = glyph.file.as_deref().unwrap_or(&self.font.path);
        self.add(level, file, &format!("{}: {text}", words::glyph_label(glyph)));
    }

    /// A cause that at most `most_apart` glyphs have gets a message for each.
    fn fold(&mut self, remarks: Remarks<'a>, level: Level, most_apart: usize) {
        for (cause, remarks) in remarks {
            let alike = remarks.iter().all(|remark| remark.whole == remarks[0].whole);
            if remarks.len() <= most_apart || (self.verbose && !alike) {
                remarks.iter().for_each(|remark| self.add_for(remark.glyph, level, &remark.whole));
                continue;
            }
            let label = |remark: &Remark| match remark.detail.filter(|_| !alike) {
                Some(detail) => format!("{} ({detail})", words::glyph_label(remark.glyph)),
                None => words::glyph_name(remark.glyph),
            };
            let (count, few) = (remarks.len(), if alike { FEW_GLYPHS } else { FEW_DETAILS });
            let named = if self.verbose { count } else { count.min(few) };
            let names = remarks[..named].iter().map(label).collect::<Vec<_>>().join(", ");
            let cause = if alike { &remarks[0].whole } else { &cause };
            let text = match count - named {
                0 => format!("{names}: {cause} ({count} glyphs)"),
                more => format!("{names} and {more} more: {cause} ({count} glyphs; -v lists all)"),
            };
            self.add(level, &self.font.path, &text);
        }
    }
}
