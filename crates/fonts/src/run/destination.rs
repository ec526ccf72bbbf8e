//! Where a result goes when it is not saved in place.

use std::path::{Path, PathBuf, is_separator};

use crate::Error;
use crate::formats::format::Format;
use crate::storage::resolve;

/// The path for the copy of `font`, given what the user named: the copy itself, or a folder for it.
pub fn target(
    font: &Path,
    format: Format,
    wrong_extension: Option<&str>,
    output: &Path,
    several: bool,
) -> Result<PathBuf, Error> {
    let named_format = Format::of_name(output);
    let holds_a_font = Format::of_folder(output).is_some();
    let is_font_folder = holds_a_font || named_format.is_some_and(Format::is_folder);
    let is_plain_folder = output.is_dir()
        || output.to_string_lossy().ends_with(is_separator)
        || (format == Format::Designspace && named_format.is_none());
    if several && (holds_a_font || output.is_file() || (named_format.is_some() && !output.is_dir()))
    {
        return Err(Error::refused(output, "with several fonts, the output must be a folder"));
    }
    if several || (is_plain_folder && !is_font_folder) {
        let real = resolve(font);
        return Ok(output.join(font.file_name().or(real.file_name()).unwrap_or_default()));
    }
    if named_format.is_some_and(|named| named != format && Some(named) != Format::of_name(font)) {
        let cause = format!(
            "the result has the format of {}, and is not converted: give it the same extension",
            font.display()
        );
        return Err(Error::refused(output, cause));
    }
    let has = |path: &Path, wrong| path.extension().is_some_and(|e| e.eq_ignore_ascii_case(wrong));
    if let Some(wrong) = wrong_extension.filter(|&wrong| has(output, wrong) && !has(font, wrong)) {
        let cause = format!(
            "the result is not converted: it has the kind of outlines that {} has, so it cannot be a .{wrong}",
            font.display()
        );
        return Err(Error::refused(output, cause));
    }
    Ok(output.components().as_path().into())
}

pub fn same_file(first: &Path, second: &Path) -> bool {
    resolve(first) == resolve(second)
}

/// For resolved paths that need not exist yet. Windows and macOS do not tell case apart, as a rule.
fn may_be_one_file(first: &Path, second: &Path) -> bool {
    let folded = |path: &Path| path.to_string_lossy().to_lowercase();
    first == second || (cfg!(any(windows, target_os = "macos")) && folded(first) == folded(second))
}

/// Refuses a target that would destroy an input, a result, or anything but a font. `plan` has each
/// font with its target, if it is not saved in place.
pub fn check_targets(plan: &[(&Path, Option<&Path>)]) -> Result<(), Error> {
    let real: Vec<_> =
        plan.iter().map(|&(font, to)| (resolve(font), resolve(to.unwrap_or(font)))).collect();
    for (&(font, target), (real_font, real_target)) in plan.iter().zip(&real) {
        let Some(target) = target else { continue };
        let refuse = |cause: String| Err(Error::refused(target, cause));
        for (&(other, _), (real_other, other_target)) in plan.iter().zip(&real) {
            let (font, other) = (font.display(), other.display());
            if real_other.starts_with(real_target) {
                return refuse(format!("writing here would replace the input {other}"));
            } else if real_target.starts_with(real_other) {
                return refuse(format!("this is inside the input {other}"));
            } else if may_be_one_file(real_target, other_target) && real_font != real_other {
                return refuse(format!("both {font} and {other} would be written here"));
            }
        }
        if target.exists() && target.is_dir() != font.is_dir() {
            let there = if target.is_dir() { "folder" } else { "file" };
            return refuse(format!("a {there} of this name is in the way"));
        }
        let has_files = target.read_dir().is_ok_and(|mut entries| entries.next().is_some());
        if has_files && Format::of_folder(target).is_none() {
            return refuse("this folder is not a font, so it is not replaced".into());
        }
    }
    Ok(())
}
