//! A head start for the root refinement of large, sparse, irregular graphs.
//!
//! Such a graph shatters into singletons, and splitter by splitter that is a cache miss for nearly every edge.
//! A few rounds of hashing each vertex with its neighbors do most of it in order, and one sort cuts the cells.
//! A hash never separates two vertices that refinement would keep together, and refinement repairs collisions.

use alloc::vec::Vec;

use crate::{
    Result, VertexIndex,
    graph::Rows,
    meter::Meter,
    mix::{mix, mix_lane},
    partition::Partition,
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_vertices: usize,
    pub most_mean_degree: usize,
    pub most_rounds: usize,
    /// Whether it also takes graphs with labels, of any size and degree. Their splitters are expensive.
    pub labels: bool,
}

/// Fewer keys are sorted by comparison.
const RADIX_FROM: usize = 1024;

/// The bits of the hash that one pass of the radix sort orders.
const DIGIT_BITS: u32 = 11;

#[derive(Default)]
pub(crate) struct HeadStart {
    /// By vertex: this round's hashes, and the next's.
    hashes: [Vec<u32>; 2],
    /// A bit for each hash seen, to count them roughly.
    seen: Vec<u64>,
    /// Hash and vertex in one word, and a second list for the sort.
    keys: [Vec<u64>; 2],
    buckets: Vec<u32>,
}

impl HeadStart {
    /// Splits the cells by degree and by hashes, or does nothing and returns `false` if the graph does not shatter.
    pub fn split<I: VertexIndex>(
        &mut self,
        rule: &Rule,
        rows: Rows<'_, I>,
        partition: &mut Partition<I>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let len = partition.len();
        let regular = || (1..len).all(|vertex| rows.degree(vertex) == rows.degree(0));
        let suits = match rows.is_labeled() {
            true => rule.labels && !(1..len).all(|vertex| rows.labels_of(vertex) == rows.labels_of(0)),
            false => len >= rule.least_vertices && rows.targets.len() / len <= rule.most_mean_degree && !regular(),
        };
        if !suits {
            return Ok(false);
        }
        let seed =
            |vertex: usize| scramble((partition.cell_of(vertex) as u32).rotate_left(16) ^ rows.degree(vertex) as u32);
        meter.collect(&mut self.hashes[0], (0..len).map(seed))?;
        meter.scratch(&mut self.hashes[1], len)?;
        let mut classes = 0;
        for round in 1..=rule.most_rounds {
            let before = core::mem::replace(&mut classes, self.round(rows, meter)?);
            if round == 2 && classes < len / 64 {
                return Ok(false);
            }
            if classes > len - len / 8 || round > 2 && classes < before + len / 16 {
                break;
            }
        }
        self.keys.iter_mut().try_for_each(|keys| meter.room(keys, len))?;
        meter.scratch(&mut self.buckets, 1 << DIGIT_BITS)?;
        let mut cell = 0;
        while cell < len {
            let next = cell + partition.size(cell);
            self.cut(rows, partition, cell, meter)?;
            cell = next;
        }
        Ok(true)
    }

    /// Hashes each vertex with its neighbors, and returns about how many hashes there are.
    fn round<I: VertexIndex>(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<usize> {
        let [hashes, next] = &mut self.hashes;
        let bits = hashes.len().ilog2().clamp(2, 28) + 4;
        meter.fill(&mut self.seen, 1 << (bits - 6), 0)?;
        // Differences of running sums need no branch at the end of each row, which would be mispredicted.
        let (mut vertex, mut sums, mut before) = (0, [0u32; 256], 0u32);
        let mut sum = 0u32;
        for (start, block) in (0..).step_by(256).zip(rows.targets.chunks(256)) {
            let mut add = |(slot, term): (&mut u32, u32)| (*slot, sum) = (sum, sum.wrapping_add(term));
            let terms = block.iter().map(|neighbor| hashes[neighbor.get()]);
            match rows.labels.get(start..start + block.len()) {
                Some(labels) => sums
                    .iter_mut()
                    .zip(terms.zip(labels).map(|(hash, label)| mix_lane(hash ^ label)))
                    .for_each(&mut add),
                None => sums.iter_mut().zip(terms).for_each(&mut add),
            }
            while let Some(&through) =
                rows.offsets.get(vertex + 1).and_then(|&end| sums[..block.len()].get(end as usize - start))
            {
                next[vertex] = through.wrapping_sub(core::mem::replace(&mut before, through));
                vertex += 1;
            }
            meter.tick(block.len())?;
        }
        next[vertex..].iter_mut().for_each(|last| *last = sum.wrapping_sub(core::mem::replace(&mut before, sum)));
        meter.pass(hashes.len(), |block| {
            for (hash, around) in hashes[block.clone()].iter_mut().zip(&next[block]) {
                *hash = scramble(hash.wrapping_mul(0x2c77_4d1b).wrapping_add(*around));
                let bit = (*hash >> (32 - bits)) as usize;
                self.seen[bit / 64] |= 1 << (bit % 64);
            }
        })?;
        Ok(self.seen.iter().map(|word| word.count_ones() as usize).sum())
    }

    /// Cuts a cell where the hashes differ.
    fn cut<I: VertexIndex>(
        &mut self,
        rows: Rows<'_, I>,
        partition: &mut Partition<I>,
        cell: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        let members = partition.members(cell);
        let keyed = |vertex: I| u64::from(self.hashes[0][vertex.get()]) << 32 | vertex.get() as u64;
        meter.tabulate(&mut self.keys[0], members.len(), |place| keyed(members[place]))?;
        self.sort(meter)?;
        let (keys, mut end) = (&mut self.keys[0], cell + partition.size(cell));
        let degree = |key: &u64| rows.degree(*key as u32 as usize);
        for run in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).rev() {
            // Refinement relies on regular cells, so degrees are not left to the hash.
            if run.len() > 1 {
                meter.sort_by_key(run, degree)?;
            }
            for fragment in run.chunk_by(|a, b| degree(a) == degree(b)).rev() {
                let start = end - fragment.len();
                for (position, &key) in (start..).zip(fragment) {
                    partition.order[position] = I::new(key as u32 as usize);
                    partition.seats[key as u32 as usize].position = I::new(position);
                }
                if start > cell {
                    partition.cut(cell, start);
                }
                end = start;
                meter.tick(4 * fragment.len())?;
            }
        }
        Ok(())
    }

    /// Sorts the keys by their hashes.
    fn sort(&mut self, meter: &mut Meter) -> Result<()> {
        let [keys, spare] = &mut self.keys;
        if keys.len() < RADIX_FROM {
            return meter.sort(keys);
        }
        meter.scratch(spare, keys.len())?;
        for shift in (32..64).step_by(DIGIT_BITS as usize) {
            let digit = |key: u64| (key >> shift) as usize % (1 << DIGIT_BITS);
            self.buckets.fill(0);
            meter.pass(keys.len(), |block| keys[block].iter().for_each(|&key| self.buckets[digit(key)] += 1))?;
            self.buckets.iter_mut().fold(0, |start, bucket| start + core::mem::replace(bucket, start));
            meter.pass(keys.len(), |block| {
                for &key in &keys[block] {
                    let bucket = &mut self.buckets[digit(key)];
                    spare[*bucket as usize] = key;
                    *bucket += 1;
                }
            })?;
            core::mem::swap(keys, spare);
        }
        Ok(())
    }
}

#[inline]
fn scramble(value: u32) -> u32 {
    (mix(value.into()) >> 32) as u32
}
