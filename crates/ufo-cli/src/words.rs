//! The phrases that the text, GitHub and HTML output share.

use std::fmt::Write;

use overlap_fonts::{Finding, FontReport, GlyphReport, Mode, Report, Status};

/// How many of a glyph's overlaps a short message spells out.
pub const FEW_FINDINGS: usize = 2;

/// Spells out the characters that a terminal or a log would act on, so that a name stays a name.
pub fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            plain.extend(character.escape_default());
        } else {
            plain.push(character);
        }
    }
    // GitHub still reads this older form of a command, anywhere in a line.
    if plain.contains("##[") { plain.replace("##[", "##\\[") } else { plain }
}

/// A whole line that starts with a path. GitHub takes one that starts with `::` for a command.
pub fn line(text: &str) -> String {
    format!("{}{}", if is_command(text) { "./" } else { "" }, plain(text))
}

pub fn is_command(line: &str) -> bool {
    line.trim_start().starts_with("::")
}

/// "1 glyph", "2 glyphs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// To two decimals, without trailing zeros.
pub fn number(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// The glyph's name, with its layer: "a [Bold]".
pub fn glyph_name(glyph: &GlyphReport) -> String {
    let mut label = glyph.name.clone();
    if let Some(layer) = &glyph.layer {
        let _ = write!(label, " [{layer}]");
    }
    label
}

/// The same with its location: "a at wght=700".
pub fn glyph_label(glyph: &GlyphReport) -> String {
    let mut label = glyph_name(glyph);
    match glyph.location.as_deref() {
        None => {}
        Some([]) => label.push_str(" at the default location"),
        Some(axes) => {
            let axes: Vec<_> =
                axes.iter().map(|(tag, at)| format!("{tag}={}", number(*at))).collect();
            let _ = write!(label, " at {}", axes.join(","));
        }
    }
    label
}

fn finding(finding: &Finding) -> String {
    let kind = finding.kind_name().replace('-', " ");
    let (x, y) = (number(finding.position.x), number(finding.position.y));
    format!("{kind} at ({x}, {y}){}", if finding.components { " with a component" } else { "" })
}

/// What became of a glyph, with at most `most` of its overlaps.
pub fn outcome(glyph: &GlyphReport, most: usize) -> String {
    // Three edges along each other are two findings, which read the same.
    let places = || glyph.findings.chunk_by(PartialEq::eq).map(|same| &same[0]);
    let mut findings: Vec<_> = places().take(most).map(finding).collect();
    if places().count() > most {
        findings.push(format!("and {} more", places().count() - most));
    }
    let findings = findings.join(", ");
    match &glyph.status {
        other if findings.is_empty() => status(other),
        Status::Overlapping => findings,
        other => format!("{}; {findings}", status(other)),
    }
}

pub fn status(status: &Status) -> String {
    match status {
        Status::Left(reason) => format!("left as it was: {reason}"),
        Status::Unreadable(reason) => format!("unreadable: {reason}"),
        Status::Unchecked(reason) => format!("unchecked: {reason}"),
        Status::WrongFlag(reason) => format!("wrong flag: {reason}"),
        Status::WrongDirection(reason) => format!("wrong direction: {reason}"),
        Status::FixedInBase => "fixed in its components".into(),
        other => other.name().replace('-', " "),
    }
}

/// "49 glyphs, 33 changed (8 decomposed), 0 left".
pub fn counts(font: &FontReport, report: &Report) -> String {
    let count = |names: &[&str]| {
        font.glyphs.iter().filter(|glyph| names.contains(&glyph.status.name())).count()
    };
    let mut parts = vec![counted(font.glyph_count, "glyph")];
    let mut add = |always: bool, count: usize, what: &str| {
        if always || count > 0 {
            parts.push(format!("{count} {what}"));
        }
    };
    let Report { mode, check_flags, .. } = *report;
    let removal = mode == Mode::Remove;
    add(mode == Mode::Check && !check_flags, count(&["overlapping"]), "with overlaps");
    add(mode == Mode::SetFlags || check_flags, count(&["flagged"]), "flagged");
    add(check_flags, count(&["wrong-flag"]), "with a wrong flag");
    add(false, count(&["wrong-direction"]), "with a wrong direction");
    add(removal, count(&["changed", "decomposed"]), "changed");
    add(removal, count(&["decomposed"]), "decomposed");
    add(removal, count(&["left"]), "left");
    add(false, count(&["kept-components"]), "with overlapping components kept");
    add(false, count(&["unreadable"]), "unreadable");
    add(false, count(&["unchecked"]), "unchecked");
    parts.join(", ")
}

/// "745 kB -> 880 kB (+18.1%)".
pub fn growth([before, after]: [u64; 2]) -> String {
    let size = |bytes: u64| match bytes {
        ..10_000 => format!("{bytes} B"),
        _ => format!("{} kB", (bytes + 500) / 1000),
    };
    let share = (after as f64 - before as f64) / before.max(1) as f64;
    format!("{} -> {} ({:+.1}%)", size(before), size(after), 100.0 * share)
}
