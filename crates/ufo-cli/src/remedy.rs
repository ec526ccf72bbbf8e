//! The command that fixes what a check found.

use std::collections::BTreeMap;
use std::path::Path;

use clap::ValueEnum;
use overlap_fonts::{Remedy, Report, Status};

use crate::arguments::{Arguments, COMMAND};
use crate::words::plain;

/// A line for each kind of font that needs a change, and one if glyphs were not examined.
pub fn advice(report: &Report, arguments: &Arguments) -> Vec<String> {
    let mut groups = BTreeMap::<Remedy, Vec<String>>::new();
    for font in &report.fonts {
        if font.glyphs.iter().any(|glyph| is_fixable(&glyph.status)) {
            let path = path_argument(font.designspace.as_ref().unwrap_or(&font.path));
            let paths = groups.entry(font.remedy).or_default();
            if !paths.contains(&path) {
                paths.push(path);
            }
        }
    }
    let line = |(remedy, paths): (Remedy, Vec<String>)| {
        let (lead, options) = match remedy {
            Remedy::Instantiate => {
                let paths = paths.join(" ");
                return format!(
                    "To fix {paths}, restore the axes in table 'fvar' or drop table 'gvar', and run {COMMAND}"
                );
            }
            Remedy::SetFlags => {
                ("To fix", [vec!["--set-flags".into()], selection(arguments)].concat())
            }
            Remedy::PerMaster => (
                "To fix, giving up interpolation",
                [vec!["--per-master".into()], removal(arguments)].concat(),
            ),
            _ => ("To fix", removal(arguments)),
        };
        format!("{lead}: {COMMAND} {}", [options, paths].concat().join(" "))
    };
    let mut lines: Vec<_> = groups.into_iter().rev().map(|group| plain(&line(group))).collect();
    let mut statuses = report.fonts.iter().flat_map(|font| &font.glyphs).map(|glyph| &glyph.status);
    if report.exit_status() == 1
        && statuses.any(|status| matches!(status, Status::Unchecked(_)) && report.rejects(status))
    {
        lines.push("To accept the glyphs that were not examined, add --allow-unchecked".into());
    }
    lines
}

fn is_fixable(status: &Status) -> bool {
    matches!(status, Status::Overlapping | Status::WrongDirection(_) | Status::WrongFlag(_))
}

/// The options that chose the glyphs of the check.
fn selection(arguments: &Arguments) -> Vec<String> {
    let lists = [("--glyphs", &arguments.glyphs), ("--exclude", &arguments.exclude)];
    let given = lists.into_iter().filter(|(_, names)| !names.is_empty());
    given.map(|(name, names)| option(name, &names.join(","))).collect()
}

/// The options of the check that also bear on a removal.
fn removal(arguments: &Arguments) -> Vec<String> {
    let mut options = selection(arguments);
    options.extend(arguments.layer.iter().map(|layer| option("--layer", layer)));
    let switches = [
        ("--all-layers", arguments.all_layers),
        ("--keep-components", arguments.keep_components),
        ("--fix-directions", arguments.fix_directions),
        ("--drop-hinting", arguments.drop_hinting),
        ("--no-switching", arguments.no_switching),
    ];
    options.extend(switches.into_iter().filter(|(_, on)| *on).map(|(name, _)| name.into()));
    for (name, length) in [("--grid", arguments.grid), ("--tolerance", arguments.tolerance)] {
        options.extend(length.map(|length| option(name, &length.to_string())));
    }
    options.extend(choice("--fill-rule", arguments.fill_rule));
    options.extend(choice("--direction", arguments.direction));
    options
}

fn choice<T: ValueEnum + Default + PartialEq>(name: &str, value: T) -> Option<String> {
    let given = value.to_possible_value().filter(|_| value != T::default())?;
    Some(option(name, given.get_name()))
}

fn option(name: &str, value: &str) -> String {
    format!("{name}{}{}", if value.starts_with('-') { '=' } else { ' ' }, quoted(value))
}

fn path_argument(path: &Path) -> String {
    let path = path.to_string_lossy();
    quoted(&format!("{}{path}", if path.starts_with('-') { "./" } else { "" }))
}

fn quoted(word: &str) -> String {
    shlex::try_quote(word).unwrap_or(word.into()).into_owned()
}
