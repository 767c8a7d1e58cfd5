//! The routines that have vector versions, each with its portable twin as the default.

/// `array::from_fn` for vector code. That one calls a helper which a build of several codegen units, as is cargo's
/// default, does not inline, and then nothing is vectorized.
#[inline(always)]
pub(crate) fn each_lane<T: Copy + Default, const L: usize>(mut value: impl FnMut(usize) -> T) -> [T; L] {
    let mut lanes = [T::default(); L];
    for (lane, slot) in lanes.iter_mut().enumerate() {
        *slot = value(lane);
    }
    lanes
}

/// The most points that a [`Shuffle`] permutes.
#[cfg(feature = "alloc")]
pub(crate) const SHUFFLE_LEN: usize = 64;

/// A permutation that fits one vector register.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Shuffle(pub(super) [u8; SHUFFLE_LEN]);

#[cfg(feature = "alloc")]
impl Shuffle {
    #[inline(always)]
    pub fn identity() -> Self {
        Self(each_lane(|point| point as u8))
    }

    /// Sets the image of a point, unless that is past the end.
    #[inline]
    pub fn set(&mut self, point: u8, image: u8) {
        if let Some(slot) = self.0.get_mut(usize::from(point)) {
            *slot = image;
        }
    }
}

#[cfg(feature = "alloc")]
pub(crate) const LANES: usize = 16;

/// How [`Lanes::count_tile`] combines a row with the mask.
#[cfg(feature = "alloc")]
pub(crate) const AND: bool = true;
#[cfg(feature = "alloc")]
pub(crate) const XOR: bool = false;

/// The 32-bit words of one vector register.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub(crate) struct Block(pub [u32; LANES]);

#[cfg(feature = "alloc")]
impl Block {
    /// Each lane's own number.
    #[allow(dead_code, reason = "only intrinsics need it")]
    pub(super) const NUMBERS: Self = Self([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

    /// How many counts of a byte's ones can be summed in a byte.
    #[allow(dead_code, reason = "only intrinsics need it")]
    pub(super) const BYTE_SUMS: usize = 31;

    #[inline(always)]
    pub fn total(self) -> u32 {
        self.0.into_iter().fold(0, u32::wrapping_add)
    }
}

/// An instruction set. Holding a value proves that the machine has it. `L` is always 16, 32 or 64.
pub(crate) trait Lanes: Copy {
    /// Whether a loop over a few blocks is so short that a copy for each length pays.
    #[cfg(feature = "alloc")]
    const UNROLLS: bool = false;

    /// Calls `body` in a function of its own that is compiled for this instruction set.
    /// Only what is inlined into it profits, hence the `#[inline(always)]` on such closures and their callees.
    fn run<R>(self, body: impl FnOnce() -> R) -> R;

    /// Lane v is the sum of `weights[u]` over the rows u that have bit v.
    #[inline(always)]
    fn column_sums<const L: usize>(self, rows: &[u64], weights: &[u16; L]) -> [u16; L] {
        let bits: [u16; 16] = each_lane(|lane| 1 << lane);
        let mut sums = [0u16; L];
        for (&row, &weight) in rows.iter().zip(weights) {
            for (group, sums) in sums.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                let part = (row >> (16 * group)) as u16;
                *sums = each_lane(|lane| sums[lane].wrapping_add(if part & bits[lane] == 0 { 0 } else { weight }));
            }
        }
        sums
    }

    /// Lane v is the number of the first `len` keys that are less than `keys[v]`. Later lanes may be 0 instead.
    #[inline(always)]
    fn ranks<const L: usize>(self, keys: &[u16; L], len: usize) -> [u16; L] {
        let mut ranks = [0u16; L];
        for &other in keys.iter().take(len) {
            ranks = each_lane(|lane| ranks[lane].wrapping_add(u16::from(other < keys[lane])));
        }
        ranks
    }

    /// A bit for each lane that holds `value`.
    #[inline(always)]
    fn equal_lanes<const L: usize>(self, values: &[u16; L], value: u16) -> u64 {
        values.iter().rfold(0, |mask, &own| mask << 1 | u64::from(own == value))
    }

    /// Writes the adjacency matrix `rows` under a labeling, given in both directions.
    #[inline(always)]
    fn relabel<const L: usize>(self, rows: &[u64], new_of_old: &[u16; L], _old_of_new: &[u8; L], image: &mut [u64]) {
        for (&row, &new) in rows.iter().zip(new_of_old) {
            image[usize::from(new)] = crate::word::ones(row).fold(0, |word, old| word | 1 << new_of_old[old % L]);
        }
    }

    /// Writes the transpose of a square matrix.
    #[inline(always)]
    fn transpose(self, rows: &[u64], columns: &mut [u64]) {
        columns.fill(0);
        for (index, &row) in rows.iter().enumerate() {
            columns.iter_mut().enumerate().for_each(|(column, word)| *word |= (row >> column & 1) << index);
        }
    }

    /// The bits of `word` that `mask` selects, packed at the low end.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn extract(self, word: u64, mask: u64) -> u64 {
        crate::word::ones(mask).enumerate().fold(0, |packed, (place, bit)| packed | (word >> bit & 1) << place)
    }

    /// In each lane, the ones of all blocks after each is combined with its word of the mask.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn count_tile<const OPERATION: bool>(self, tile: &[Block], mask: &[u32]) -> Block {
        let mut counts = Block::default();
        for (block, &word) in tile.iter().zip(mask) {
            // Opaque, or the compiler vectorizes across the blocks instead, with gathers.
            core::hint::black_box(&mut counts);
            for (count, &bits) in counts.0.iter_mut().zip(&block.0) {
                *count += if OPERATION == AND { bits & word } else { bits ^ word }.count_ones();
            }
        }
        counts
    }

    /// Adds, in the first `live` lanes, a hash of each count's distance from `center`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn add_hashes(self, mut sums: Block, counts: Block, center: u32, live: usize) -> Block {
        for (sum, count) in sums.0.iter_mut().zip(counts.0).take(live) {
            *sum = sum.wrapping_add(crate::mix::mix_lane(count.abs_diff(center)));
        }
        sums
    }

    /// A byte for each of the 2nd to 5th powers of a product: how many points it moves. Both factors fix the points
    /// from `degree` on.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn moved_by_powers(self, first: &Shuffle, second: &Shuffle, degree: usize) -> u64 {
        let (mut product, mut moved) = ([0; SHUFFLE_LEN], 0);
        let steps = product.iter_mut().zip(&first.0).take(degree);
        steps.for_each(|(image, &step)| *image = second.0[usize::from(step) % SHUFFLE_LEN]);
        for (point, &(mut image)) in (0..).zip(&product).take(degree) {
            for power in 0..4 {
                image = product[usize::from(image) % SHUFFLE_LEN];
                moved += u64::from(image != point) << (8 * power);
            }
        }
        moved
    }
}

/// No particular instruction set.
#[cfg(not(target_os = "none"))]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

#[cfg(not(target_os = "none"))]
impl Lanes for Portable {
    #[inline(never)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }
}
