//! The `overlap-remove` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    overlap_remove::run(std::env::args_os()).into()
}
