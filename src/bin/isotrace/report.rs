//! All that the process says: results on standard output, the rest on standard error.

use std::{
    io::{self, IsTerminal, Write},
    process,
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
    time::Duration,
};

use crate::{
    arguments::Common,
    failure::{Failure, Status},
    progress,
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
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Default)]
struct Settings {
    stats: bool,
    quiet: bool,
}

static SETTINGS: OnceLock<Settings> = OnceLock::new();
static TOTAL: Mutex<Tally> = Mutex::new(Tally { graphs: 0, time: Duration::ZERO, refinements: 0, peak_bytes: 0 });

/// Locks a mutex. A panic in another thread ends the process anyway.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start(common: &Common) {
    SETTINGS.get_or_init(|| Settings { stats: common.stats, quiet: common.quiet });
    if !common.quiet && io::stderr().is_terminal() {
        progress::start(common, || lock(&TOTAL).graphs);
    }
}

fn settings() -> Settings {
    SETTINGS.get().copied().unwrap_or_default()
}

/// Writes a line to standard error, where there is no one to tell of a failure.
fn say(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn note(notes: &Notes) {
    lock(&TOTAL).add(&notes.tally);
    notes.warnings.iter().for_each(|warning| warn(warning));
}

pub fn warn(warning: &str) {
    if !settings().quiet {
        progress::above(|| say(&format!("isotrace: warning: {warning}")));
    }
}

pub fn print(text: &[u8]) -> Result<(), Failure> {
    let write = || io::stdout().write_all(text).map_err(Failure::of_output);
    if progress::shares_screen_with_output() { progress::above(write) } else { write() }
}

/// Ends the process from any thread, whatever the others are waiting for or working on.
pub fn exit(result: Result<(), Failure>) -> ! {
    progress::stop();
    let result = result.and_then(|()| io::stdout().flush().map_err(Failure::of_output));
    let Failure { status, message } = result.err().unwrap_or(Failure::new(Status::Done, ""));
    if !message.is_empty() {
        say(&format!("isotrace: {message}"));
    }
    if settings().stats {
        let Tally { graphs, time, refinements, peak_bytes } = *lock(&TOTAL);
        let seconds = time.as_secs_f64();
        say(&format!(
            r#"{{"graphs":{graphs},"seconds":{seconds:.9},"refinements":{refinements},"peak_bytes":{peak_bytes}}}"#
        ));
    }
    process::exit(status as i32)
}
