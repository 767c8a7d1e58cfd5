//! The files of the command line as one sequence of batches of graphs.

use std::{
    borrow::Cow,
    fs::{self, File},
    io::{self, Read},
    mem,
    path::Path,
    vec,
};

use isotrace::format::{Diagnostic, ReadOptions, Reader, Record, Unpacker};

use crate::{
    arguments::{Common, is_stdin},
    failure::Failure,
    memory::{self, Unrecoverable},
    progress::Counted,
    report, small,
    warnings::Warning,
    words,
};

type FileReader = Reader<Unrecoverable<Unpacker<'static>>>;

/// How messages name a file.
pub fn label(path: &Path) -> Cow<'_, str> {
    words::escaped(name(path))
}

/// The name itself, for output that has escapes of its own.
pub fn name(path: &Path) -> Cow<'_, str> {
    if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy() }
}

pub fn open(path: &Path, options: ReadOptions) -> Result<FileReader, Failure> {
    let options = options.file_name(&path.to_string_lossy());
    let size = fs::metadata(if is_stdin(path) { Path::new("/dev/stdin") } else { path }).map(|data| data.len());
    crate::heap::prepare(size.unwrap_or(0));
    let stream: Box<dyn Read + Send> = match is_stdin(path) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path).map_err(|error| Failure::from(error).at(label(path)))?),
    };
    Ok(Reader::new(Unrecoverable(Unpacker::new(Counted(stream), &options)), options))
}

/// The readers turn a refused allocation into an error with its line. Where a decompressor cannot, the file is named.
pub fn while_reading<T>(path: &Path, read: impl FnOnce() -> T) -> T {
    memory::at(&label(path), || memory::recoverable(read))
}

/// Consecutive graphs of one file.
pub struct Batch<'a, 'text> {
    pub path: &'a Path,
    /// Whether no graph came before the batch.
    pub first: bool,
    pub content: Content<'text>,
}

pub enum Content<'text> {
    /// Unparsed lines, and the number of the first.
    Lines(u64, Cow<'text, [u8]>),
    /// Parsed graphs, and the failure that follows them.
    Records(Vec<Record>, Option<Failure>),
}

impl<'a> Batch<'a, '_> {
    pub fn into_owned(self) -> Batch<'a, 'static> {
        let content = match self.content {
            Content::Lines(line, text) => Content::Lines(line, text.into_owned().into()),
            Content::Records(records, failure) => Content::Records(records, failure),
        };
        Batch { path: self.path, first: self.first, content }
    }

    /// Whether it starts with a graph so small that threads within it would be no use.
    pub fn starts_small(&self) -> bool {
        match &self.content {
            Content::Lines(_, text) => small::order(text).is_some(),
            Content::Records(records, _) => {
                records.first().is_none_or(|record| small::is_small(record.graph().vertex_count()))
            }
        }
    }
}

pub struct Input<'a> {
    paths: vec::IntoIter<&'a Path>,
    options: ReadOptions,
    current: Option<(&'a Path, FileReader)>,
    any_graph: bool,
    any_in_file: bool,
}

impl<'a> Input<'a> {
    pub fn new(common: &'a Common) -> Self {
        Self {
            paths: common.paths().into_iter(),
            options: common.read_options(),
            current: None,
            any_graph: false,
            any_in_file: false,
        }
    }

    /// Hands `take` the next batch, of about this many bytes, or returns `None` at the end.
    pub fn next<T>(&mut self, bytes: usize, take: impl FnOnce(Batch<'a, '_>) -> T) -> Option<T> {
        let first = !self.any_graph;
        loop {
            let (path, reader) = match &mut self.current {
                Some((path, reader)) => (*path, reader),
                None => {
                    let path = self.paths.next()?;
                    match open(path, self.options.clone()) {
                        Ok(reader) => self.current = Some((path, reader)),
                        Err(failure) => return Some(take(self.fail(path, Vec::new(), failure))),
                    }
                    continue;
                }
            };
            let mut records = Vec::new();
            let result = match while_reading(path, || reader.next_block(bytes)) {
                Ok(Some((_, text))) if !self.any_in_file && !has_graph(text) => continue,
                Ok(Some((line, text))) => {
                    (self.any_graph, self.any_in_file) = (true, true);
                    return Some(take(Batch { path, first, content: Content::Lines(line, text.into()) }));
                }
                Ok(None) => while_reading(path, || gather(reader, bytes, &mut records)),
                Err(error) => Err(error),
            };
            match result {
                Err(error) => return Some(take(self.fail(path, records, Failure::in_file(&label(path), &error)))),
                Ok(()) if records.is_empty() => {
                    // An empty pipe is how a generator says "none"; an empty file may be a failed export.
                    if !mem::take(&mut self.any_in_file) && !is_stdin(path) {
                        report::warn(&Warning::new(label(path), "the file holds no graph"));
                    }
                    self.current = None;
                }
                Ok(()) => {
                    (self.any_graph, self.any_in_file) = (true, true);
                    return Some(take(Batch { path, first, content: Content::Records(records, None) }));
                }
            }
        }
    }

    /// The last batch.
    fn fail(&mut self, path: &'a Path, records: Vec<Record>, failure: Failure) -> Batch<'a, 'static> {
        (self.paths, self.current) = Default::default();
        Batch { path, first: !self.any_graph, content: Content::Records(records, Some(failure)) }
    }
}

/// Whether some line is more than a header or a comment. With no vertices allowed, no graph is parsed to find out.
fn has_graph(text: &[u8]) -> bool {
    let options = ReadOptions::default().max_vertices(0);
    text.split(|&byte| byte == b'\n').any(|line| !matches!(Record::from_line(line, 0, &options), Ok(None)))
}

fn gather(reader: &mut FileReader, bytes: usize, records: &mut Vec<Record>) -> Result<(), Diagnostic> {
    let mut size = 0;
    while size < bytes
        && let Some(record) = reader.next().transpose()?
    {
        size += 8 * (8 + record.graph().vertex_count() + record.graph().edge_count());
        records.try_reserve(1).map_err(isotrace::Error::from)?;
        records.push(record);
    }
    Ok(())
}
