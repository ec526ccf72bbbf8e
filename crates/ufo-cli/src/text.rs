//! Output for people.

use std::collections::BTreeMap;
use std::io::{self, Write};

use overlap_fonts::{FontReport, Report, Status};

use crate::arguments::Arguments;
use crate::remedy;
use crate::words::{self, FEW_FINDINGS, plain};

/// How many glyphs are named with a warning that they share.
const FEW_GLYPHS: usize = 8;

/// Writes findings and summaries to `out`, and what went wrong to `err`.
pub fn write(
    report: &Report,
    arguments: &Arguments,
    out: &mut impl Write,
    err: &mut impl Write,
) -> io::Result<()> {
    let most = if arguments.verbose { usize::MAX } else { FEW_FINDINGS };
    for font in &report.fonts {
        for glyph in &font.glyphs {
            let line = || words::glyph_line(font, glyph, &words::outcome(glyph, most));
            if glyph.status.reason().is_some() {
                out.flush()?;
                writeln!(err, "error: {}", line())?;
            } else if glyph.status.fails() || (arguments.verbose && glyph.status != Status::Clean) {
                writeln!(out, "{}", line())?;
            }
        }
        if !arguments.quiet {
            out.flush()?;
            for warning in warnings(font, arguments.verbose) {
                writeln!(
                    err,
                    "warning: {}",
                    plain(&format!("{}: {warning}", font.path.display()))
                )?;
            }
            writeln!(out, "{}", summary(font, report))?;
        }
    }
    if !arguments.quiet {
        remedy::advice(report, arguments).iter().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    Ok(())
}

pub fn summary(font: &FontReport, report: &Report) -> String {
    let output = font.output.as_ref().map(|output| format!(" -> {}", output.display()));
    let growth = font.sizes.map(|sizes| format!(", {}", words::growth(sizes)));
    plain(&format!(
        "{}{}: {}, {:.2} s{}",
        font.path.display(),
        output.unwrap_or_default(),
        words::counts(font, report),
        font.elapsed.as_secs_f64(),
        growth.unwrap_or_default()
    ))
}

/// The font's warnings, and then each warning of its glyphs once, with the glyphs that have it.
pub fn warnings(font: &FontReport, verbose: bool) -> Vec<String> {
    let mut groups = BTreeMap::<&str, Vec<String>>::new();
    for glyph in &font.glyphs {
        for warning in &glyph.warnings {
            groups.entry(warning).or_default().push(words::glyph_label(glyph));
        }
    }
    let grouped = groups.into_iter().map(|(warning, labels)| {
        if verbose || labels.len() <= FEW_GLYPHS {
            format!("{}: {warning}", labels.join(", "))
        } else {
            let (first, more) = (labels[..FEW_GLYPHS].join(", "), labels.len() - FEW_GLYPHS);
            format!("{first} and {more} more (-v names all): {warning}")
        }
    });
    font.warnings.iter().cloned().chain(grouped).collect()
}
