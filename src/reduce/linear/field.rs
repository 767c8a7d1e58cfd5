//! Arithmetic modulo a small prime: on words of packed entries, and on short vectors of digits.

use arrayvec::ArrayVec;

/// The largest prime whose products fit the packing.
pub(super) const MOST_PRIME: usize = 13;

/// The most digits that a cell's coordinates may have.
pub(super) const MOST_DIMENSION: usize = 16;

/// The coordinates of one vertex, or of both ends of an edge one after the other.
pub(super) type Vector = [u8; 2 * MOST_DIMENSION];

#[derive(Clone, Copy, Default)]
pub(super) struct Field {
    pub prime: u8,
    /// The bits of an entry in a word: 1 modulo 2, and otherwise 8.
    bits: usize,
    /// Division by the prime is this factor and shift, for all that a product and a sum can reach.
    factor: u64,
    shift: u32,
}

impl Field {
    pub fn new(prime: usize) -> Self {
        debug_assert!(prime <= MOST_PRIME);
        let shift = 8 + prime.ilog2();
        Self {
            prime: prime as u8,
            bits: if prime == 2 { 1 } else { 8 },
            factor: (1u64 << shift).div_ceil(prime as u64),
            shift,
        }
    }

    /// `sum + a b`
    #[inline]
    pub fn add_product(self, sum: u8, a: u8, b: u8) -> u8 {
        let total = sum + a * b;
        total - ((u64::from(total) * self.factor) >> self.shift) as u8 * self.prime
    }

    #[inline]
    pub fn negative(self, a: u8) -> u8 {
        if a == 0 { 0 } else { self.prime - a }
    }

    #[inline]
    pub fn difference(self, a: u8, b: u8) -> u8 {
        self.add_product(a, self.prime - 1, b)
    }

    pub fn inverse(self, a: u8) -> u8 {
        (1..self.prime).find(|&b| self.add_product(0, a, b) == 1).unwrap_or(0)
    }

    #[inline]
    pub fn dot(self, a: &[u8], b: &[u8]) -> u8 {
        a.iter().zip(b).fold(0, |sum, (&a, &b)| self.add_product(sum, a, b))
    }

    pub fn entries_in_a_word(self) -> usize {
        64 / self.bits
    }

    #[inline]
    pub fn entry(self, words: &[u64], place: usize) -> u8 {
        (words[place * self.bits / 64] >> (place * self.bits % 64)) as u8 & (u8::MAX >> (8 - self.bits))
    }

    /// Sets an entry that is 0.
    #[inline]
    pub fn set_entry(self, words: &mut [u64], place: usize, value: u8) {
        words[place * self.bits / 64] |= u64::from(value) << (place * self.bits % 64);
    }

    /// The place of the last entry that is not 0.
    #[inline]
    pub fn last_entry(self, words: &[u64]) -> Option<usize> {
        words.iter().rposition(|&word| word != 0).map(|at| (64 * at + words[at].ilog2() as usize) / self.bits)
    }

    /// Adds a multiple of some words to others, entry by entry. The multiplier is not 0.
    #[inline]
    pub fn add_multiple(self, sums: &mut [u64], multiplier: u8, words: &[u64]) {
        if self.prime == 2 {
            return sums.iter_mut().zip(words).for_each(|(sum, word)| *sum ^= word);
        }
        sums.iter_mut().zip(words).for_each(|(sum, &word)| *sum = self.add_bytes(*sum, multiplier, word));
    }

    /// The same for the first `len` digits of two vectors, whose other digits are 0.
    #[inline]
    fn add_to_vector(self, sums: &mut Vector, multiplier: u8, vector: &Vector, len: usize) {
        for (sum, word) in sums.as_chunks_mut().0.iter_mut().zip(vector.as_chunks().0).take(len.div_ceil(8)) {
            *sum = self.add_bytes(u64::from_ne_bytes(*sum), multiplier, u64::from_ne_bytes(*word)).to_ne_bytes();
        }
    }

    /// [`add_product`](Self::add_product) for each byte of two words.
    #[inline]
    fn add_bytes(self, sum: u64, multiplier: u8, word: u64) -> u64 {
        const EVEN_BYTES: u64 = 0x00ff_00ff_00ff_00ff;
        let quotients = |lanes: u64| (lanes * self.factor) >> self.shift & 0x000f_000f_000f_000f;
        let total = sum + u64::from(multiplier) * word;
        total - (quotients(total & EVEN_BYTES) | quotients(total >> 8 & EVEN_BYTES) << 8) * u64::from(self.prime)
    }
}

/// A subspace of short vectors, in reduced echelon form. That form depends on the subspace alone.
pub(super) struct Span {
    field: Field,
    len: usize,
    /// Each row with the place of its leading 1.
    rows: ArrayVec<(usize, Vector), { 2 * MOST_DIMENSION }>,
}

impl Span {
    pub fn new(field: Field, len: usize) -> Self {
        Self { field, len, rows: ArrayVec::new() }
    }

    /// The number of its vectors.
    pub fn size(&self) -> usize {
        usize::from(self.field.prime).saturating_pow(self.rows.len() as u32)
    }

    /// Adds the differences of vectors from an origin, until it has this size.
    pub fn grow_to(&mut self, size: usize, mut vectors: impl Iterator<Item = Vector>, origin: &Vector) {
        while self.size() < size
            && let Some(vector) = vectors.next()
        {
            self.add(vector, origin);
        }
    }

    /// Adds the difference of two vectors.
    pub fn add(&mut self, mut vector: Vector, origin: &Vector) {
        let (field, len) = (self.field, self.len);
        let eliminate = |own: &mut Vector, pivot: usize, row: &Vector| {
            if own[pivot] != 0 {
                field.add_to_vector(own, field.negative(own[pivot]), row, len);
            }
        };
        field.add_to_vector(&mut vector, field.negative(1), origin, len);
        self.rows.iter().for_each(|(pivot, row)| eliminate(&mut vector, *pivot, row));
        if let Some(pivot) = vector[..len].iter().position(|&digit| digit != 0) {
            if vector[pivot] != 1 {
                let unscaled = core::mem::take(&mut vector);
                field.add_to_vector(&mut vector, field.inverse(unscaled[pivot]), &unscaled, len);
            }
            self.rows.iter_mut().for_each(|(_, row)| eliminate(row, pivot, &vector));
            self.rows.push((pivot, vector));
        }
    }

    /// A basis of the linear forms that vanish on it.
    pub fn forms(&self) -> impl Iterator<Item = Vector> {
        (0..self.len).filter(|&free| self.rows.iter().all(|row| row.0 != free)).map(|free| {
            let mut form = Vector::default();
            form[free] = 1;
            self.rows.iter().for_each(|(pivot, row)| form[*pivot] = self.field.negative(row[free]));
            form
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_arithmetic_is_arithmetic_modulo_the_prime() {
        for prime in [2u8, 3, 5, 7, 11, 13] {
            let field = Field::new(prime.into());
            for (sum, a, b) in (0..prime).flat_map(|s| (1..prime).flat_map(move |a| (0..prime).map(move |b| (s, a, b))))
            {
                let (mut sums, mut words, places) = ([0], [0], 0..field.entries_in_a_word());
                places.clone().for_each(|place| field.set_entry(&mut sums, place, sum));
                places.clone().for_each(|place| field.set_entry(&mut words, place, b));
                field.add_multiple(&mut sums, a, &words);
                assert_eq!(field.add_product(sum, a, b), (sum + a * b) % prime);
                assert!(places.into_iter().all(|place| field.entry(&sums, place) == (sum + a * b) % prime));
            }
        }
    }
}
