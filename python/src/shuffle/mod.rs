//! The two tasks of `isotrace.dask`: canonize a block of a file, and keep one graph of each class of a partition.
//!
//! Between them lies one spill file for each block, in a scratch folder that all workers see. A task can run twice,
//! even at the same time, since it writes under a name of its own and the caller renames what is complete.

mod block;
mod spill;

use std::{
    collections::{BTreeMap, btree_map::Entry},
    fs::File,
    io::{self, BufWriter, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

use isotrace::{
    ClassTable, Classify, Error, Options, Scheme, Solver,
    format::{Diagnostic, DiagnosticKind, Format, ReadOptions, Reader, Record, Unpacker, Writer},
};
use pyo3::{exceptions::PyValueError, prelude::*};

pub use self::block::splittable_format;
use self::{
    block::Block,
    spill::{Spill, for_each_entry},
};
use crate::{
    error::{guard, raise},
    solving::MIN_WATCHED_WORK,
};

/// The kind of an entry is its format's place in `Format::READ`, or this for a graph that needs a file to itself.
/// Its text is then the number of its input file.
const WHOLE_FILE: u8 = u8::MAX;

enum Failure {
    /// The line counts from the start of the block.
    Input {
        line: u64,
        cause: String,
    },
    Other(PyErr),
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        match diagnostic.kind() {
            DiagnosticKind::OutOfMemory => Error::OutOfMemory.into(),
            _ => Self::Input { line: diagnostic.line(), cause: diagnostic.cause().into() },
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Other(raise(error))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Other(error.into())
    }
}

fn kind_of(format: Format) -> u8 {
    Format::READ.iter().position(|&other| other == format).map_or(WHOLE_FILE, |place| place as u8)
}

struct Canonizer {
    solver: Solver,
    spill: Spill,
    file_number: u32,
    graph_count: u64,
    first_warning: Option<Diagnostic>,
    key: Vec<u8>,
    text: Vec<u8>,
}

impl Canonizer {
    fn run(&mut self, mut reader: Reader<impl io::Read>, options: &ReadOptions) -> Result<(), Failure> {
        let graph6 = kind_of(Format::Graph6);
        loop {
            while let Some((first_line, lines)) = reader.next_block(1 << 16)? {
                if !self.spill.is_wanted() {
                    return Err(Error::Cancelled.into());
                }
                for (line, number) in lines.split_inclusive(|&byte| byte == b'\n').zip(first_line..) {
                    if self.set_key_of_graph6(line) {
                        self.graph_count += 1;
                        self.spill.add(graph6, &self.key, line)?;
                    } else if let Some(record) = Record::from_line(line, number, options)? {
                        self.add(&record)?;
                    }
                }
            }
            let Some(record) = reader.next() else { return Ok(()) };
            self.add(&record?)?;
        }
    }

    /// Tells whether the line is a small graph in graph6 and nothing else, so that it can be kept as it is.
    fn set_key_of_graph6(&mut self, line: &[u8]) -> bool {
        let [b'?'..b'~', .., b'\n'] = line else { return false };
        let line = &line[..line.len() - 1];
        self.key.clear();
        line.last().is_some_and(u8::is_ascii_graphic) && line.append_class_key(&mut self.solver, &mut self.key).is_ok()
    }

    fn add(&mut self, record: &Record) -> Result<(), Failure> {
        let (format, refuse) = (record.format(), |cause| Failure::Input { line: record.line(), cause });
        self.first_warning = self.first_warning.take().or_else(|| record.warnings().first().cloned());
        self.graph_count += 1;
        self.key.clear();
        self.text.clear();
        record.append_class_key(&mut self.solver, &mut self.key)?;
        if format.holds_many() && format.written_as() == format && record.labels().is_empty() {
            Writer::new(format).write(record.graph(), &mut self.text).map_err(|error| refuse(error.to_string()))?;
            self.spill.add(kind_of(format), &self.key, &self.text)
        } else if self.graph_count == 1 {
            self.spill.add(WHOLE_FILE, &self.key, &self.file_number.to_le_bytes())
        } else {
            Err(refuse(format!("several graphs cannot be written in {format}; convert the file to DIMACS")))
        }
    }
}

/// Canonizes the graphs of a file, or those of the format and byte range in `part`, into a spill file.
/// Returns the first warning. It gives up if the spill file is deleted.
#[pyfunction]
pub fn canonize_block(
    py: Python<'_>,
    path: PathBuf,
    file_number: u32,
    part: Option<(String, u64, u64)>,
    partitions: usize,
    spill_path: PathBuf,
) -> PyResult<Option<String>> {
    let job = || {
        let block = Block::new(&path, part)?;
        let mut solver = Solver::new(Options::default().scheme(Scheme::Auto.fastest()));
        let spill = Spill::create(&spill_path, partitions)?;
        let mut next_look = Instant::now();
        solver.set_cancel_hook(move |stats| {
            let is_due = stats.work >= MIN_WATCHED_WORK && Instant::now() >= next_look;
            next_look += if is_due { Duration::from_secs(1) } else { Duration::ZERO };
            is_due && !spill_path.exists()
        });
        let (key, text) = Default::default();
        let mut canonizer = Canonizer { solver, spill, file_number, graph_count: 0, first_warning: None, key, text };
        let locate = |line, cause: &str| -> PyResult<_> {
            Ok(format!("{}: line {}: {cause}", path.display(), block.lines_before()? + line))
        };
        let reader = Reader::new(Unpacker::new(block.open()?, &block.options), block.options.clone());
        match canonizer.run(reader, &block.options).and_then(|()| canonizer.spill.flush()) {
            Ok(()) => canonizer.first_warning.map(|warning| locate(warning.line(), warning.cause())).transpose(),
            Err(Failure::Input { line, cause }) => Err(PyValueError::new_err(locate(line, &cause)?)),
            Err(Failure::Other(error)) => Err(error),
        }
    };
    guard(|| py.detach(job))
}

/// Writes the first graph of each class of a partition to `stem`, with the extension of the graph's format.
/// Returns the number of classes, those extensions, and the input files that are a class's first graph as a whole.
#[pyfunction]
pub fn merge_partition(
    py: Python<'_>,
    spill_paths: Vec<PathBuf>,
    partition: usize,
    partitions: usize,
    stem: PathBuf,
) -> PyResult<(u64, Vec<&'static str>, Vec<u32>)> {
    let job = || {
        let (mut table, mut count, mut outputs, mut whole_files) =
            (ClassTable::default(), 0, BTreeMap::new(), Vec::new());
        let mut keep = |kind: u8, key: &[u8], text: &[u8]| -> PyResult<()> {
            if table.insert(key, &[]).map_err(raise)?.is_some() {
                return Ok(());
            }
            count += 1;
            let Some(&format) = Format::READ.get(usize::from(kind)) else {
                whole_files.push(u32::from_le_bytes(text.try_into()?));
                return Ok(());
            };
            let (_, output) = match outputs.entry(kind) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    let extension = extension_of(format);
                    entry.insert((extension, BufWriter::new(File::create(stem.with_extension(extension))?)))
                }
            };
            Ok(output.write_all(text)?)
        };
        spill_paths.iter().try_for_each(|path| for_each_entry(path, partition, partitions, &mut keep))?;
        let finish = |(extension, output): (_, BufWriter<File>)| output.into_inner()?.sync_all().map(|()| extension);
        Ok((count, outputs.into_values().map(finish).collect::<io::Result<_>>()?, whole_files))
    };
    guard(|| py.detach(job))
}

fn extension_of(format: Format) -> &'static str {
    format.extensions().first().filter(|_| format != Format::Dimacs).unwrap_or(&format.name())
}
