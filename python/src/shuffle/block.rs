//! Cuts a file between graphs. Each task finds its own two cuts, and neighbors find the same one.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom},
    ops::Range,
    path::{Path, PathBuf},
};

use isotrace::format::{Format, ReadOptions, Reader};
use pyo3::prelude::*;

use crate::{
    error::{guard, raise},
    file::options_for,
};

/// The name of the file's format, if its bytes are text that can be cut between graphs.
#[pyfunction]
pub fn splittable_format(py: Python<'_>, path: PathBuf) -> PyResult<Option<&'static str>> {
    let job = || {
        let mut start = Vec::new();
        File::open(&path)?.take(4096).read_to_end(&mut start)?;
        // Compressed files and UTF-16 have control bytes.
        if start.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()) {
            return Ok(None);
        }
        let first = Reader::new(File::open(&path)?, options_for(&path)).next().and_then(Result::ok);
        let format = first.map(|record| record.format());
        Ok(format.filter(|&format| format.is_one_line() || format == Format::Dimacs).map(Format::name))
    };
    guard(|| py.detach(job))
}

pub struct Block<'a> {
    path: &'a Path,
    bytes: Range<u64>,
    pub options: ReadOptions,
}

impl<'a> Block<'a> {
    pub fn new(path: &'a Path, part: Option<(String, u64, u64)>) -> PyResult<Self> {
        let Some((format, from, to)) = part else {
            return Ok(Self { path, bytes: 0..u64::MAX, options: options_for(path) });
        };
        let format = format.parse().map_err(raise)?;
        let start = if from == 0 { Some(0) } else { first_cut(path, format, from..to)? };
        let bytes = match start {
            Some(start) => start..first_cut(path, format, to..u64::MAX)?.unwrap_or(u64::MAX),
            None => 0..0,
        };
        Ok(Self { path, bytes, options: ReadOptions::default().format(format) })
    }

    pub fn open(&self) -> io::Result<impl Read + use<>> {
        Ok(open_at(self.path, self.bytes.start)?.take(self.bytes.end - self.bytes.start))
    }

    /// It reads the file up to the block, so it is for messages only.
    pub fn lines_before(&self) -> io::Result<u64> {
        let (mut before, mut count) = (BufReader::new(File::open(self.path)?.take(self.bytes.start)), 0);
        while before.skip_until(b'\n')? > 0 {
            count += 1;
        }
        Ok(count)
    }
}

fn open_at(path: &Path, offset: u64) -> io::Result<File> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(offset))?;
    Ok(file)
}

enum Line {
    /// The first of a graph that needs no graph before it.
    Head,
    /// Any other line of a graph.
    Body,
    /// It stays with the graph after it, which it may mark as directed.
    Comment,
    Unknown,
}

fn classify(format: Format, line: &[u8]) -> Line {
    match (format == Format::Dimacs, line.trim_ascii()) {
        (_, [] | [b'#' | b'%', ..]) | (true, [b'c'] | [b'c', b' ' | b'\t', ..]) => Line::Comment,
        (true, [b'p', b' ' | b'\t', ..]) | (false, [b':' | b'&' | b'?'..=b'_' | b'a'..=b'~', ..]) => Line::Head,
        (false, line @ [b'`', ..]) if line.len() >= 20 => Line::Head,
        (true, [b'e' | b'n', b' ' | b'\t', b'0'..=b'9', ..]) | (false, [b';', ..]) => Line::Body,
        _ => Line::Unknown,
    }
}

/// The end of the first line that ends a graph with another after it, among the lines that follow a line end in `range`.
fn first_cut(path: &Path, format: Format, range: Range<u64>) -> io::Result<Option<u64>> {
    let mut lines = BufReader::new(open_at(path, range.start)?);
    let (mut position, mut cut, mut line) = (range.start + lines.skip_until(b'\n')? as u64, None, Vec::new());
    while (position <= range.end || cut.is_some()) && lines.read_until(b'\n', &mut line)? > 0 {
        let end = position + line.len() as u64;
        match classify(format, &line) {
            Line::Head if cut.is_some() => return Ok(cut),
            Line::Head | Line::Body => cut = (position <= range.end).then_some(end),
            Line::Comment => {}
            Line::Unknown => cut = None,
        }
        position = end;
        line.clear();
    }
    Ok(None)
}
