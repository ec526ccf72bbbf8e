//! Running the command in a folder of its own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A temporary folder in which the command runs. All names are relative to it.
pub struct Sandbox(TempDir);

/// A finished run.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A sandbox with a copy of this file or folder of `testdata/`, under its own name.
    pub fn with(testdata: &str) -> Self {
        let sandbox = Self::new();
        sandbox.add(testdata, Path::new(testdata).file_name().unwrap().to_str().unwrap());
        sandbox
    }

    /// Copies a file or folder of `testdata/` to `name`.
    pub fn add(&self, testdata: &str, name: &str) {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata").join(testdata);
        for (inner, content) in files(&source) {
            self.write(Path::new(name).join(inner).components().as_path(), content);
        }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that it needs.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The content of a file, or of every file in a folder, to compare with another.
    pub fn snapshot(&self, name: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        files(&self.path(name).components().collect::<PathBuf>())
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let program = program();
        let mut command = Command::new(&program[0]);
        command.args(&program[1..]).args(arguments).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

/// The words that start the command. `tools/cross.py` puts an emulator before it.
pub fn program() -> Vec<String> {
    let emulator = std::env::var("TEST_EMULATOR").ok();
    emulator.into_iter().chain([env!("CARGO_BIN_EXE_overlap-remove").into()]).collect()
}

fn files(path: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    if !path.is_dir() {
        return [(PathBuf::new(), fs::read(path).unwrap())].into();
    }
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(path).unwrap().map(Result::unwrap) {
        for (inner, content) in files(&entry.path()) {
            all.insert(Path::new(&entry.file_name()).join(inner).components().collect(), content);
        }
    }
    all
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().expect("the command was killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output or standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let said = format!("{}{}", self.stdout, self.stderr);
        assert!(said.contains(text), "{text:?} is not in:\n{said}");
        self
    }

    /// What `--format json` printed.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
