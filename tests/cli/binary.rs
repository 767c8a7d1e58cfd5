//! Runs the binary in a folder of its own.

use std::{
    fs,
    io::Write,
    process::{Command, Stdio},
    thread,
};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_isotrace");

pub struct Folder(pub TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        Self(folder)
    }

    pub fn program(&self, program: &str, arguments: &[&str], input: &str) -> Run {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // The program may end before it has read everything.
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn run(&self, arguments: &str, input: &str) -> Run {
        self.program(BINARY, &arguments.split(' ').collect::<Vec<_>>(), input)
    }
}

impl Run {
    /// The output of a run that must succeed without a word.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, &*self.err), (Some(0), ""));
        self.out
    }

    #[track_caller]
    pub fn fails(self, status: i32, message: &str) -> String {
        assert!(self.status == Some(status) && self.err.contains(message), "{self:?}");
        self.out
    }
}

pub fn run(arguments: &str, input: &str) -> Run {
    Folder::with(&[]).run(arguments, input)
}

#[track_caller]
pub fn out(arguments: &str, input: &str) -> String {
    run(arguments, input).ok()
}

pub fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Every labeled graph on 6 vertices, in graph6. They fall into 156 classes.
pub fn labeled_graphs() -> String {
    let line = |bits: u32| ['E', byte(bits >> 9), byte(bits >> 3), byte(bits << 3), '\n'];
    (0..1 << 15).flat_map(line).collect()
}

fn byte(bits: u32) -> char {
    char::from(63 + (bits & 63) as u8)
}

pub fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.lines().collect();
    lines.sort_unstable();
    lines
}
