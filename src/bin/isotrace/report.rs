//! All that the process says: results on standard output, the rest on standard error.

use std::{
    io::{self, IsTerminal, Write},
    process,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

use crate::{
    arguments::Common,
    document,
    failure::{Failure, Status},
    pool::lock,
    progress,
    warnings::{Counts, Warning},
};

/// The figures of `--stats`.
#[derive(Default)]
pub struct Tally {
    pub graphs: u64,
    pub time: Duration,
    pub refinements: u64,
    pub peak_bytes: usize,
}

impl Tally {
    pub fn add(&mut self, other: &Self) {
        self.graphs += other.graphs;
        self.time += other.time;
        self.refinements += other.refinements;
        self.peak_bytes = self.peak_bytes.max(other.peak_bytes);
    }
}

/// What some work has to report besides its results.
#[derive(Default)]
pub struct Notes {
    pub tally: Tally,
    pub warnings: Vec<Warning>,
}

static STATS: AtomicBool = AtomicBool::new(false);
static QUIET: AtomicBool = AtomicBool::new(false);
static WARNINGS: Mutex<Counts> = Mutex::new(Counts::new());
static TOTAL: Mutex<Tally> = Mutex::new(Tally { graphs: 0, time: Duration::ZERO, refinements: 0, peak_bytes: 0 });

pub fn start(common: &Common) {
    STATS.store(common.stats, Relaxed);
    QUIET.store(common.quiet, Relaxed);
    common.reading.warning().into_iter().for_each(|cause| warn(&Warning::new("", cause)));
    if !common.quiet && io::stderr().is_terminal() {
        progress::start_reading(common.paths(), graphs_done);
    }
}

pub fn graphs_done() -> u64 {
    lock(&TOTAL).graphs
}

/// Writes a line to standard error, where there is no one to tell of a failure.
fn say(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn note(notes: &Notes) {
    lock(&TOTAL).add(&notes.tally);
    notes.warnings.iter().for_each(warn);
}

pub fn warn(warning: &Warning) {
    if !QUIET.load(Relaxed)
        && let Some(warning) = lock(&WARNINGS).add(warning)
    {
        progress::above(|| say(&format!("isotrace: warning: {warning}")));
    }
}

/// Says this once in a run.
pub fn hint(hint: &str) {
    static GIVEN: AtomicBool = AtomicBool::new(false);
    if !GIVEN.swap(true, Relaxed) {
        progress::above(|| say(&format!("isotrace: hint: {hint}")));
    }
}

pub fn print(text: &[u8]) -> Result<(), Failure> {
    if document::hold(text)? {
        return Ok(());
    }
    let write = || io::stdout().write_all(text).map_err(Failure::of_output);
    if progress::shares_screen_with_output() { progress::above(write) } else { write() }
}

/// Ends the process from any thread, whatever the others are waiting for or working on.
pub fn exit(result: Result<(), Failure>) -> ! {
    progress::stop();
    let printed = document::finish().and_then(|document| {
        io::stdout().write_all(&document.bytes).and_then(|()| io::stdout().flush()).map_err(Failure::of_output)
    });
    let result = result.and(printed);
    lock(&WARNINGS).summary().for_each(|line| say(&format!("isotrace: warning: {line}")));
    let Failure { status, message } = result.err().unwrap_or(Failure::new(Status::Done, ""));
    if !message.is_empty() {
        say(&format!("isotrace: {message}"));
    }
    if STATS.load(Relaxed) {
        let Tally { graphs, time, refinements, peak_bytes } = *lock(&TOTAL);
        let seconds = time.as_secs_f64();
        say(&format!(
            r#"{{"graphs":{graphs},"seconds":{seconds:.9},"refinements":{refinements},"peak_bytes":{peak_bytes}}}"#
        ));
    }
    process::exit(status as i32)
}
