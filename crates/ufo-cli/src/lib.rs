//! The `overlap-remove` command, as a function, so that the Python package can ship it too.

mod arguments;
mod github;
mod messages;
mod progress;
mod proof;
mod remedy;
mod text;
#[cfg(windows)]
mod wildcards;
mod words;

use std::ffi::OsString;
use std::io::{self, BufWriter, IsTerminal, Write};

use clap::{CommandFactory, Parser};
use overlap_fonts::Report;

use crate::arguments::{Arguments, COMMAND, Format};

/// The exit status for bad usage, and for a file that cannot be read or written.
const TROUBLE: u8 = 2;

/// Runs the command and returns its exit status. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments).and_then(Arguments::checked) {
        Ok(arguments) => arguments,
        Err(error) => {
            print_usage(&error);
            return if error.use_stderr() { TROUBLE } else { 0 };
        }
    };
    if let Some(shell) = arguments.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), COMMAND, &mut script);
        return finish(io::stdout().write_all(&script), 0);
    }
    let mut report = process(&arguments);
    if let Some(path) = arguments.report.as_ref().filter(|_| !report.fonts.is_empty()) {
        let page = proof::page(&report, &arguments);
        report.errors.extend(overlap_fonts::write_file(path, page.as_bytes()).err());
    }
    let status = finish(print(&report, &arguments), report.exit_status());
    // Freeing the report on a large font takes a while, which the exit need not wait for.
    let _ = std::thread::Builder::new().spawn(move || drop(report));
    status
}

/// The message quotes the arguments, in which a line break may come before anything.
fn print_usage(error: &clap::Error) {
    let text = error.render().to_string();
    if text.lines().any(words::is_command) || text.contains('\r') || text.contains("##[") {
        text.lines().for_each(|line| _ = writeln!(io::stderr(), "{}", words::line(line)));
    } else {
        let _ = error.print();
    }
}

fn process(arguments: &Arguments) -> Report {
    let (output, options) = (arguments.output.as_deref(), arguments.options());
    if let Some(Err(error)) = arguments.report.as_ref().map(overlap_fonts::check_file_writable) {
        let mut report = Report::new(&options);
        report.errors.push(error);
        return report;
    }
    let fonts = &arguments.fonts;
    #[cfg(windows)]
    let fonts = &Vec::from_iter(fonts.iter().cloned().flat_map(wildcards::expand));
    if io::stderr().is_terminal() && !arguments.quiet {
        overlap_fonts::run(fonts, output, &options, &progress::Bar::new())
    } else {
        overlap_fonts::run(fonts, output, &options, &())
    }
}

fn print(report: &Report, arguments: &Arguments) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    let printed = match arguments.format {
        Format::Text => text::write(report, arguments, &mut out, &mut io::stderr().lock()),
        Format::Json => writeln!(out, "{}", report.to_json()),
        Format::Github => return github::write(report, arguments, &mut out).and(out.flush()),
    };
    let printed = printed.and(out.flush());
    for error in &report.errors {
        let _ = writeln!(io::stderr(), "error: {}", words::plain(&error.to_string()));
    }
    printed
}

/// A reader that stops early, such as `head`, does not change the verdict.
fn finish(printed: io::Result<()>, status: u8) -> u8 {
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let _ = writeln!(io::stderr(), "error: cannot print: {error}");
            TROUBLE
        }
        _ => status,
    }
}
