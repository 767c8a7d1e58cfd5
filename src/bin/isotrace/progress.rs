//! The progress line, which appears on a terminal once the work has taken a second.

use std::{
    fmt::Write,
    io::{self, IsTerminal, Read},
    path::Path,
    sync::{
        Mutex, OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use indicatif::{HumanBytes, HumanCount, ProgressBar, ProgressStyle};

use crate::{arguments::is_stdin, pool::lock};

enum Line {
    Waiting,
    Shown(ProgressBar),
    Stopped,
}

static LINE: Mutex<Line> = Mutex::new(Line::Waiting);
/// Set once there may be a progress line, to whether standard output is a terminal too.
static SHARES_SCREEN: OnceLock<bool> = OnceLock::new();
static BYTES_READ: AtomicU64 = AtomicU64::new(0);
/// The refinements so far of some graph that has been under way since the last look, or 0.
static REFINEMENTS: AtomicU64 = AtomicU64::new(0);

/// Follows a command that reads these files.
pub fn start_reading(files: Vec<&Path>, graphs_done: fn() -> u64) {
    if files.iter().any(|path| is_stdin(path)) && io::stdin().is_terminal() {
        return;
    }
    let size = |path: &Path| path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
    let total_bytes = files.into_iter().map(size).sum();
    start(move || message(graphs_done(), total_bytes));
}

pub fn start(mut message: impl FnMut() -> String + Send + 'static) {
    SHARES_SCREEN.get_or_init(|| io::stdout().is_terminal());
    let started = Instant::now();
    // Without a thread to spare there is just no progress line.
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(Duration::from_secs(1));
        while show(started, message()) {
            thread::sleep(Duration::from_millis(200));
        }
    });
}

fn message(graphs: u64, total_bytes: Option<u64>) -> String {
    let mut text = format!("{} graphs done, {} read", HumanCount(graphs), HumanBytes(BYTES_READ.load(Relaxed)));
    if let Some(total) = total_bytes {
        let _ = write!(text, " of {}", HumanBytes(total));
    }
    if let refinements @ 1.. = REFINEMENTS.swap(0, Relaxed) {
        let _ = write!(text, "; this graph: {} refinements", HumanCount(refinements));
    }
    text
}

/// Draws the line, and tells whether it is still wanted.
fn show(started: Instant, message: String) -> bool {
    let mut line = lock(&LINE);
    if let (Line::Waiting, Ok(style)) = (&*line, ProgressStyle::with_template("{elapsed_precise} {wide_msg}")) {
        *line = Line::Shown(ProgressBar::new_spinner().with_style(style).with_elapsed(started.elapsed()));
    }
    let Line::Shown(bar) = &*line else { return false };
    bar.set_message(message);
    true
}

pub fn stop() {
    if let Line::Shown(bar) = std::mem::replace(&mut *lock(&LINE), Line::Stopped) {
        bar.finish_and_clear();
    }
}

pub fn shares_screen_with_output() -> bool {
    SHARES_SCREEN.get() == Some(&true)
}

/// Lets `write` put text on the screen without tearing the line.
pub fn above<T>(write: impl FnOnce() -> T) -> T {
    match &*lock(&LINE) {
        Line::Shown(bar) => bar.suspend(write),
        _ => write(),
    }
}

/// Whether a person is watching.
pub fn is_on() -> bool {
    SHARES_SCREEN.get().is_some()
}

/// Lets the line follow a search through a hard graph.
pub fn follow(refinements: u64) {
    REFINEMENTS.store(refinements, Relaxed);
}

/// A stream whose bytes count as read.
pub struct Counted(pub Box<dyn Read + Send>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = BYTES_READ.fetch_add(count as u64, Relaxed))
    }
}
