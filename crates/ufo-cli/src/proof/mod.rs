//! The page that `--report` writes. It holds the glyphs as data, and its script draws only those in
//! view, so that its size hardly matters.

use std::fmt::Write;

use kurbo::{BezPath, PathEl, Point};
use overlap_fonts::{GlyphReport, Mode, Report};
use serde_json::{Value, json};

use crate::arguments::{Arguments, FillRule};
use crate::words::{self, plain};

/// Coordinates are drawn to this share of a unit, which no screen shows.
const STEPS_PER_UNIT: f64 = 10.0;

pub fn page(report: &Report, arguments: &Arguments) -> String {
    let fonts = report.fonts.iter().map(|font| {
        json!({
            "path": plain(&font.path.to_string_lossy()),
            "summary": words::counts(font, report),
            "warnings": font.warnings,
        })
    });
    let run = json!({
        "afterCaption": if report.mode == Mode::Remove { "after" } else { "after removal" },
        "evenOdd": arguments.fill_rule == FillRule::Evenodd,
        "fonts": fonts.collect::<Vec<_>>(),
        "errors": report.errors.iter().map(ToString::to_string).collect::<Vec<_>>(),
    });
    let mut page = format!(
        include_str!("page.html"),
        style = include_str!("style.css"),
        script = include_str!("script.js"),
    );
    // A line of JSON for the run, and then one for each glyph.
    let mut add_line = |value: Value| {
        let _ = writeln!(page, "{}", value.to_string().replace('<', "\\u003c"));
    };
    add_line(run);
    for (index, font) in report.fonts.iter().enumerate() {
        font.glyphs
            .iter()
            .for_each(|each| add_line(glyph(index, each, report.rejects(&each.status))));
    }
    page + "</script>\n</body>\n</html>\n"
}

fn glyph(font: usize, glyph: &GlyphReport, fails: bool) -> Value {
    let drawings = glyph.drawings.as_deref();
    let findings = glyph.findings.iter().map(|finding| {
        let (x, y) = steps(finding.position);
        let kind = &finding.kind_name()[..1];
        format!(
            "{}{} {}",
            if finding.components { kind.to_uppercase() } else { kind.into() },
            units(x),
            units(y)
        )
    });
    json!({
        "font": font,
        "name": plain(&glyph.name),
        "label": plain(&words::glyph_label(glyph)),
        "status": words::status(&glyph.status),
        "fails": fails,
        "warnings": glyph.warnings,
        // The kind's initial, a capital if a component is involved, and the position.
        "findings": findings.collect::<String>(),
        "before": drawings.map(|drawings| path_data(&drawings.before)),
        "after": drawings.and_then(|drawings| drawings.after.as_ref()).map(path_data),
    })
}

fn steps(point: Point) -> (i64, i64) {
    ((point.x * STEPS_PER_UNIT).round() as i64, (point.y * STEPS_PER_UNIT).round() as i64)
}

fn units(steps: i64) -> f64 {
    steps as f64 / STEPS_PER_UNIT
}

/// Like SVG path data, but each point is relative to the one before, which halves the page.
fn path_data(path: &BezPath) -> String {
    let (mut data, mut last) = (String::new(), (0, 0));
    for element in path.iter() {
        let (command, points) = match element {
            PathEl::MoveTo(a) => ('m', &[a][..]),
            PathEl::LineTo(a) => ('l', &[a][..]),
            PathEl::QuadTo(a, b) => ('q', &[a, b][..]),
            PathEl::CurveTo(a, b, c) => ('c', &[a, b, c][..]),
            PathEl::ClosePath => ('z', &[][..]),
        };
        data.push(command);
        for (x, y) in points.iter().copied().map(steps) {
            for step in [x - last.0, y - last.1] {
                let needs_space = step >= 0 && data.ends_with(|c: char| c.is_ascii_digit());
                let _ = write!(data, "{}{}", if needs_space { " " } else { "" }, units(step));
            }
            last = (x, y);
        }
    }
    data
}
