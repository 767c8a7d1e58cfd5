//! The keys and texts of one block, packed and sorted by partition.
//!
//! A file is a row of segments. Each starts with an offset of 8 bytes for each partition and one for its end, counted
//! from the segment's start. An entry is a kind of one byte, and then the key and the text, each after its length.

use std::{
    fs::File,
    io::{self, BufWriter, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use isotrace::Error;
use pyo3::{exceptions::PyOSError, prelude::*};
use xxhash_rust::xxh3::xxh3_64;

use super::Failure;
use crate::error::raise;

/// A task holds no more than this and one entry, however long its block is.
const SEGMENT_BYTES: usize = 64 << 20;
/// A length from here on is this byte and 8 more.
const LONG: u8 = u8::MAX;

pub struct Spill {
    path: PathBuf,
    file: BufWriter<File>,
    partitions: Vec<Vec<u8>>,
    held: usize,
}

impl Spill {
    pub fn create(path: &Path, partitions: usize) -> io::Result<Self> {
        let file = BufWriter::new(File::create(path)?);
        Ok(Self { path: path.into(), file, partitions: vec![Vec::new(); partitions.max(1)], held: 0 })
    }

    /// A job that has failed or was interrupted deletes its files.
    pub fn is_wanted(&self) -> bool {
        self.path.exists()
    }

    #[inline]
    pub(super) fn add(&mut self, kind: u8, key: &[u8], text: &[u8]) -> Result<(), Failure> {
        let partition = xxh3_64(key) % self.partitions.len() as u64;
        let entries = &mut self.partitions[partition as usize];
        let before = entries.len();
        entries.try_reserve(19 + key.len() + text.len()).map_err(Error::from)?;
        entries.push(kind);
        for field in [key, text] {
            entries.push(field.len().min(LONG.into()) as u8);
            if field.len() >= LONG.into() {
                entries.extend((field.len() as u64).to_le_bytes());
            }
            entries.extend_from_slice(field);
        }
        self.held += entries.len() - before;
        if self.held >= SEGMENT_BYTES { self.flush() } else { Ok(()) }
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        let mut offset = 8 * (self.partitions.len() as u64 + 1);
        for length in self.partitions.iter().map(Vec::len).chain([0]) {
            self.file.write_all(&offset.to_le_bytes())?;
            offset += length as u64;
        }
        self.partitions.iter_mut().try_for_each(|entries| self.file.write_all(&std::mem::take(entries)))?;
        self.held = 0;
        Ok(self.file.flush()?)
    }
}

/// Visits the kind, key and text of each entry of a partition, in the order of the input.
pub fn for_each_entry(
    path: &Path,
    partition: usize,
    partitions: usize,
    mut visit: impl FnMut(u8, &[u8], &[u8]) -> PyResult<()>,
) -> PyResult<()> {
    let damaged = || PyOSError::new_err(format!("{} is damaged", path.display()));
    let mut file = File::open(path)?;
    let (size, mut segment, mut entries) = (file.metadata()?.len(), 0, Vec::new());
    while segment == 0 || segment < size {
        let mut offset = |index: usize| -> io::Result<u64> {
            let mut word = [0; 8];
            file.seek(SeekFrom::Start(segment + 8 * index as u64))?;
            file.read_exact(&mut word)?;
            Ok(segment.saturating_add(u64::from_le_bytes(word)))
        };
        let bounds = [segment + 1, offset(partition)?, offset(partition + 1)?, offset(partitions)?, size];
        let [_, start, end, next_segment, _] = Some(bounds).filter(|bounds| bounds.is_sorted()).ok_or_else(damaged)?;
        entries.clear();
        entries.try_reserve((end - start) as usize).map_err(|error| raise(error.into()))?;
        entries.resize((end - start) as usize, 0);
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(&mut entries)?;
        let mut rest = &entries[..];
        while let Some(&kind) = rest.split_off_first() {
            let (key, text) = take_field(&mut rest).zip(take_field(&mut rest)).ok_or_else(damaged)?;
            visit(kind, key, text)?;
        }
        segment = next_segment;
    }
    Ok(())
}

fn take_field<'a>(entries: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = match *entries.split_off_first()? {
        LONG => u64::from_le_bytes(entries.split_off(..8)?.try_into().ok()?).try_into().ok()?,
        short => usize::from(short),
    };
    entries.split_off(..length)
}
