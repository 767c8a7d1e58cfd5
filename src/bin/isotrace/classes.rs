//! A compact set of isomorphism classes, told apart by exact comparison of their keys.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use isotrace::Error;

/// Appends `bytes` after their length, which takes seven bits a byte.
#[inline]
pub fn put_field(out: &mut Vec<u8>, bytes: &[u8]) {
    let mut length = bytes.len();
    while length >= 0x80 {
        out.push(length as u8 | 0x80);
        length >>= 7;
    }
    out.push(length as u8);
    out.extend_from_slice(bytes);
}

/// Takes what [`put_field`] wrote off the front of `text`.
#[inline]
pub fn take_field<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let (mut length, mut used) = (0, 0);
    loop {
        length |= usize::from(text[used] & 0x7f) << (7 * used);
        used += 1;
        if text[used - 1] < 0x80 {
            let field;
            (field, *text) = text[used..].split_at(length);
            return field;
        }
    }
}

/// A number in six bytes, which is room for any offset or count.
type Short = [u8; 6];

fn shorten(number: u64) -> Short {
    let [short @ .., _, _] = number.to_le_bytes();
    short
}

fn widen(short: &[u8]) -> u64 {
    short[..size_of::<Short>()].iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

pub struct Classes {
    /// For each class in the order of appearance: its key and, if counting, its size and its first member.
    arena: Vec<u8>,
    /// Where each class starts in the arena.
    table: HashTable<Short>,
    hasher: DefaultHashBuilder,
    counting: bool,
    max_bytes: usize,
}

impl Classes {
    pub fn new(counting: bool, max_bytes: Option<usize>) -> Self {
        let (arena, table, hasher) = Default::default();
        Self { arena, table, hasher, counting, max_bytes: max_bytes.unwrap_or(usize::MAX) }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Adds a graph to its class, and tells whether it is the first there.
    #[inline]
    pub fn insert(&mut self, key: &[u8], member: &[u8]) -> Result<bool, Error> {
        let hash = self.hasher.hash_one(key);
        let key_at = |start: &Short| take_field(&mut &self.arena[widen(start) as usize..]);
        if let Some(start) = self.table.find(hash, |start| key_at(start) == key) {
            if self.counting {
                let mut rest = &self.arena[widen(start) as usize..];
                take_field(&mut rest);
                let (place, size) = (self.arena.len() - rest.len(), widen(rest));
                self.arena[place..][..size_of::<Short>()].copy_from_slice(&shorten(size + 1));
            }
            return Ok(false);
        }

        // A full table moves to one of twice the size, and both exist for a moment.
        let tables = if self.table.len() == self.table.capacity() { 3 } else { 1 };
        let entry_bytes = key.len() + if self.counting { member.len() } else { 0 } + 32;
        if self.arena.len() + entry_bytes + tables * self.table.allocation_size() > self.max_bytes {
            return Err(Error::MemoryLimit { limit: self.max_bytes });
        }
        let rehash = |start: &Short| self.hasher.hash_one(key_at(start));
        self.table.try_reserve(1, rehash).map_err(|_| Error::OutOfMemory)?;
        self.table.insert_unique(hash, shorten(self.arena.len() as u64), rehash);
        self.arena.try_reserve(entry_bytes)?;
        put_field(&mut self.arena, key);
        if self.counting {
            self.arena.extend(shorten(1));
            put_field(&mut self.arena, member);
        }
        Ok(true)
    }

    /// The size and the first member of each class, in the order of appearance. Nothing unless counting.
    pub fn counted(&self) -> impl Iterator<Item = (u64, &[u8])> {
        let mut rest = if self.counting { &self.arena[..] } else { &[] };
        std::iter::from_fn(move || {
            rest.first()?;
            take_field(&mut rest);
            let size = widen(rest);
            rest = &rest[size_of::<Short>()..];
            Some((size, take_field(&mut rest)))
        })
    }
}
