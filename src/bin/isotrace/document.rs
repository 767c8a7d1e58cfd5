//! Joins the graphs of a run into one GraphML document.
//!
//! Each graph is first written as a document of its own, on any thread. A document declares the types of its
//! attributes before its first graph, so nothing can be printed until the last graph is known.

use std::{
    mem,
    sync::{Mutex, OnceLock},
};

use isotrace::{
    Error,
    format::{Format, ReadOptions, Reader, Writer},
};

use crate::{failure::Failure, pool::lock, text::Text};

static HELD: OnceLock<Mutex<(Writer, Text)>> = OnceLock::new();

/// From now on, all results are GraphML from such a writer.
pub fn start(writer: impl FnOnce() -> Writer) {
    HELD.get_or_init(|| Mutex::new((writer(), Text::default())));
}

/// Keeps the text for [`finish`], and tells whether it did.
pub fn hold(text: &[u8]) -> Result<bool, Failure> {
    HELD.get().map_or(Ok(false), |held| Ok(lock(held).1.put(text).map(|()| true)?))
}

/// All that was held, as one document.
pub fn finish() -> Result<Text, Failure> {
    let Some(held) = HELD.get() else { return Ok(Text::default()) };
    let (writer, held) = &mut *lock(held);
    let held = mem::take(held);
    // Names and labels have `<` escaped, so a line that starts with it is markup.
    let lines = || held.bytes.split_inclusive(|&byte| byte == b'\n');
    if lines().filter(|line| line.starts_with(b"<?xml")).nth(1).is_none() {
        return Ok(held);
    }
    let options = ReadOptions::default().format(Format::GraphMl);
    let options = options.max_vertices(usize::MAX).max_edges(usize::MAX).max_line_bytes(usize::MAX);
    let (mut records, mut joined, mut out) = (Vec::new(), Vec::new(), Text::default());
    for record in Reader::from_bytes(&held.bytes, options) {
        records.try_reserve(1).map_err(Error::from)?;
        records.push(record.map_err(|error| Failure::in_file("<output>", &error))?);
    }
    writer.write_records(&records, &mut joined)?;
    // Under `dedup --counts` each graph has a comment, which goes back above it.
    let mut comments = lines().filter(|line| line.starts_with(b"<!--"));
    for line in joined.split_inclusive(|&byte| byte == b'\n') {
        if line.starts_with(b"  <graph ") {
            out.put(comments.next().unwrap_or_default())?;
        }
        out.put(line)?;
    }
    Ok(out)
}
