//! Output for GitHub Actions, where each line becomes an annotation. See
//! <https://docs.github.com/en/actions/reference/workflows-and-actions/workflow-commands>.

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use overlap_fonts::Report;

use crate::arguments::{Arguments, COMMAND};
use crate::messages::{self, Level};
use crate::words::plain;
use crate::{remedy, text};

pub fn write(report: &Report, arguments: &Arguments, out: &mut impl Write) -> io::Result<()> {
    let workspace = std::env::var_os("GITHUB_WORKSPACE").map(PathBuf::from);
    let mut annotate = |level: &str, file: Option<&Path>, message: &str| {
        let file = file.map(|file| {
            format!("file={},", property(&repository_path(file, workspace.as_deref())))
        });
        writeln!(
            out,
            "::{level} {}title={COMMAND}::{}",
            file.unwrap_or_default(),
            data(&plain(message))
        )
    };
    for font in &report.fonts {
        for message in messages::about(font, report, arguments) {
            let level = match message.level {
                Level::Finding | Level::Error => "error",
                Level::Warning => "warning",
                Level::Notice => "notice",
            };
            annotate(level, Some(message.file), &message.text)?;
        }
        if !arguments.quiet {
            annotate("notice", None, &text::summary(font, report))?;
        }
    }
    for error in &report.errors {
        annotate("error", error.path(), &error.to_string())?;
    }
    let advice = remedy::advice(report, arguments).into_iter().filter(|_| !arguments.quiet);
    advice.into_iter().try_for_each(|line| annotate("notice", None, &line))
}

/// GitHub finds a file only by its plain path from the root of the repository.
fn repository_path(file: &Path, workspace: Option<&Path>) -> String {
    let from_root = |root: &Path| {
        Some(file.canonicalize().ok()?.strip_prefix(root.canonicalize().ok()?).ok()?.to_owned())
    };
    let path = from_root(workspace.unwrap_or(Path::new(".")))
        .unwrap_or_else(|| file.components().filter(|part| *part != Component::CurDir).collect());
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
