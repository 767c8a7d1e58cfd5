//! A compact table of keys, told apart by exact comparison.

use alloc::vec::Vec;
use core::{fmt, hash::BuildHasher, ops::Range};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::Error;

/// A place in the arena. Six bytes are room for more than any machine holds.
type Offset = [u8; 6];
/// The most that the two lengths of an entry take.
const MAX_LENGTH_BYTES: usize = 20;

/// A table from the [keys](crate::Classify) of classes to bytes of your choice, such as a count or the first member.
///
/// It is the part of [`Classes`](crate::Classes) that stays on one thread. A class takes the bytes of its key and its
/// value, and 9 to 18 more. Hashes only choose which keys are compared.
///
/// ```
/// use isotrace::{ClassTable, Classify, Options, Scheme, Solver};
///
/// let mut solver = Solver::new(Options::default().scheme(Scheme::Auto.fastest()));
/// let mut sizes = ClassTable::default();
/// for line in ["Bg", "Bw", "Bo"] {
///     let mut key = Vec::new();
///     line.append_class_key(&mut solver, &mut key)?;
///     if let Some(size) = sizes.insert(&key, &[1])? {
///         size[0] += 1;
///     }
/// }
/// assert!(sizes.iter().map(|(_, size)| size[0]).eq([2, 1]));
/// # Ok::<(), isotrace::Error>(())
/// ```
pub struct ClassTable {
    /// The entries in the order of appearance. Each is twice the length of its key, plus one if it has a value, then
    /// the key, and then the value after its length. An empty value thus takes no room.
    arena: Vec<u8>,
    /// Where each entry starts.
    starts: HashTable<Offset>,
    hasher: DefaultHashBuilder,
    max_bytes: usize,
}

impl ClassTable {
    /// An empty table that refuses to fill more than so many bytes.
    pub fn with_max_bytes(max_bytes: usize) -> Self {
        Self { arena: Vec::new(), starts: HashTable::new(), hasher: DefaultHashBuilder::default(), max_bytes }
    }

    /// Stores a new key with its value, and returns `None`. For a known key it stores nothing, and lends the value
    /// that the key has.
    ///
    /// # Errors
    /// If memory or the table's budget runs out. The table is then as it was.
    #[inline]
    pub fn insert(&mut self, key: &[u8], value: &[u8]) -> Result<Option<&mut [u8]>, Error> {
        let hash = self.hasher.hash_one(key);
        if let Some(known) = self.find(hash, key) {
            return Ok(Some(&mut self.arena[known]));
        }

        // A full hash table moves to one of twice the size, and both exist for a moment.
        let tables = if self.starts.len() == self.starts.capacity() { 3 } else { 1 };
        let entry_bytes = key.len() + value.len() + MAX_LENGTH_BYTES;
        if (self.arena.len() + entry_bytes).saturating_add(tables * self.starts.allocation_size()) > self.max_bytes {
            return Err(Error::MemoryLimit { limit: self.max_bytes });
        }
        self.arena.try_reserve(entry_bytes)?;
        let rehash = |&start: &Offset| self.hasher.hash_one(Entry::at(&self.arena, widen(start)).key);
        self.starts.try_reserve(1, rehash).map_err(|_| Error::OutOfMemory)?;
        let [start @ .., _, _] = (self.arena.len() as u64).to_le_bytes();
        self.starts.insert_unique(hash, start, rehash);

        put_length(&mut self.arena, 2 * key.len() + usize::from(!value.is_empty()));
        self.arena.extend_from_slice(key);
        if !value.is_empty() {
            put_length(&mut self.arena, value.len());
            self.arena.extend_from_slice(value);
        }
        Ok(None)
    }

    /// The value of a key, if that is known.
    pub fn get(&self, key: &[u8]) -> Option<&[u8]> {
        self.find(self.hasher.hash_one(key), key).map(|value| &self.arena[value])
    }

    /// Each key with its value, in the order in which they came.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        let mut start = 0;
        (0..self.len()).map(move |_| {
            let Entry { key, value } = Entry::at(&self.arena, start);
            start = value.end;
            (key, &self.arena[value])
        })
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    /// Where the value of a key lies.
    #[inline]
    fn find(&self, hash: u64, key: &[u8]) -> Option<Range<usize>> {
        let entry = |&start: &Offset| Entry::at(&self.arena, widen(start));
        self.starts.find(hash, |start| entry(start).key == key).map(|start| entry(start).value)
    }
}

impl Default for ClassTable {
    fn default() -> Self {
        Self::with_max_bytes(usize::MAX)
    }
}

impl fmt::Debug for ClassTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClassTable").field("len", &self.len()).finish_non_exhaustive()
    }
}

struct Entry<'a> {
    key: &'a [u8],
    /// It ends where the next entry starts.
    value: Range<usize>,
}

impl<'a> Entry<'a> {
    #[inline]
    fn at(arena: &'a [u8], mut place: usize) -> Self {
        let head = take_length(arena, &mut place);
        let key = &arena[place..][..head / 2];
        place += key.len();
        let value_length = if head % 2 == 1 { take_length(arena, &mut place) } else { 0 };
        Self { key, value: place..place + value_length }
    }
}

#[inline]
fn widen(offset: Offset) -> usize {
    let mut word = [0; 8];
    word[..offset.len()].copy_from_slice(&offset);
    u64::from_le_bytes(word) as usize
}

/// Appends a number at seven bits a byte, the lowest first. The high bit says that more follow.
#[inline]
fn put_length(arena: &mut Vec<u8>, mut length: usize) {
    while length >= 0x80 {
        arena.push(length as u8 | 0x80);
        length >>= 7;
    }
    arena.push(length as u8);
}

/// Reads what [`put_length`] wrote, and moves `place` past it.
#[inline]
fn take_length(arena: &[u8], place: &mut usize) -> usize {
    let (mut length, mut shift) = (0, 0);
    loop {
        let byte = arena[*place];
        *place += 1;
        length |= usize::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return length;
        }
        shift += 7;
    }
}
