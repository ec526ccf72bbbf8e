//! Output for people.

use std::io::{self, Write};

use overlap_fonts::{FontReport, Report};

use crate::arguments::Arguments;
use crate::messages::{self, Level, Message};
use crate::remedy;
use crate::words::{self, line, plain};

/// Writes findings and summaries to `out`, and what went wrong to `err`.
pub fn write(
    report: &Report,
    arguments: &Arguments,
    out: &mut impl Write,
    err: &mut impl Write,
) -> io::Result<()> {
    for font in &report.fonts {
        for Message { level, text, .. } in messages::about(font, report, arguments) {
            if matches!(level, Level::Finding | Level::Notice) {
                writeln!(out, "{}", line(&text))?;
            } else {
                out.flush()?;
                let label = if level == Level::Error { "error" } else { "warning" };
                writeln!(err, "{label}: {}", plain(&text))?;
            }
        }
        if !arguments.quiet {
            writeln!(out, "{}", line(&summary(font, report)))?;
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
    format!(
        "{}{}: {}, {:.2} s{}",
        font.path.display(),
        output.unwrap_or_default(),
        words::counts(font, report),
        font.elapsed.as_secs_f64(),
        growth.unwrap_or_default()
    )
}
