//! Whether the new vertex of a graph is the one to delete from it.
//!
//! That vertex has the greatest degree, among those the greatest of a few hashes in turn, and among those the first
//! place in the canonical order. Each step reads only what survives relabeling, so they pick one orbit of each class.

use core::hint::black_box;

use crate::{
    SmallGraph,
    simd::{Lanes, each_lane},
    word::{first_bits, ones},
};

/// How many steps of hashing come before a search.
const ROUNDS: usize = 4;

/// Judges new vertices of one degree for one parent.
pub(super) struct Deletion<'a, V, const L: usize> {
    lanes: V,
    parent: &'a [u64; L],
    /// The new vertex, which is the parent's number of vertices.
    new: usize,
    /// Those of the parent, and then that of the new vertex.
    degrees: [u16; L],
    /// The vertices of the parent that have the new vertex's degree, and those that have it once they are joined to it.
    pub as_great: u64,
    one_less: u64,
}

impl<'a, V: Lanes, const L: usize> Deletion<'a, V, L> {
    /// No degree of the parent is greater than `degree`.
    #[inline(always)]
    pub fn new(lanes: V, parent: &'a [u64; L], new: usize, degrees: &[u16; L], degree: usize) -> Self {
        let having = |degree: u16| lanes.equal_lanes(degrees, degree) & first_bits(new);
        let (as_great, one_less) = (having(degree as u16), having((degree as u16).wrapping_sub(1)));
        let degrees = each_lane(|lane| if lane as u16 == new as u16 { degree as u16 } else { degrees[lane] });
        Self { lanes, parent, new, degrees, as_great, one_less }
    }

    /// `None` if the vertex with these neighbors loses by an invariant, and no vertices if it wins.
    /// Otherwise it is all that tie, itself included.
    #[inline(always)]
    pub fn rivals(&self, set: u64) -> Option<u64> {
        let (new, mut rivals) = (self.new % L, self.as_great | self.one_less & set);
        if rivals == 0 {
            return Some(0);
        }
        let (rows, joined) = (child_rows::<L>(self.parent, new, set), self.lanes.column_sums(&[set], &[1; L]));
        let mut hashes = each_lane(|lane| self.degrees[lane].wrapping_add(joined[lane]));
        for round in 0..ROUNDS {
            if round == 2 {
                // Exchanging twins is an automorphism.
                if ones(rivals).all(|rival| rows[rival % L] & !(1 << new) == set & !(1 << rival)) {
                    return Some(0);
                }
                self.add_short_cycles(&rows, &mut hashes);
            }
            self.spread(&rows[..=new], &mut hashes);
            rivals = self.ties(rivals, &hashes)?;
            if rivals == 0 {
                return Some(0);
            }
        }
        Some(rivals | 1 << new)
    }

    /// The rivals whose hash equals that of the new vertex, unless one has a greater.
    #[inline(always)]
    fn ties(&self, rivals: u64, hashes: &[u16; L]) -> Option<u64> {
        let own = hashes[self.new % L];
        let not_greater = self.lanes.equal_lanes::<L>(&each_lane(|lane| hashes[lane].max(own)), own);
        (rivals & !not_greater == 0).then(|| rivals & self.lanes.equal_lanes(hashes, own))
    }

    /// Hashes each vertex's value with the multiset of its neighbors' values.
    #[inline(always)]
    fn spread(&self, rows: &[u64], values: &mut [u16; L]) {
        // Opaque, or the compiler takes the vectors apart to carry single lanes from one round to the next.
        let values = black_box(values);
        let weights: [u16; L] = each_lane(|lane| scramble(values[lane]));
        let sums = self.lanes.column_sums(rows, &weights);
        *values = each_lane(|lane| sums[lane].wrapping_add(weights[lane].wrapping_mul(0x2c77)));
        black_box(values);
    }

    /// Adds to each value a hash of the vertex's triangles and squares, which tells most vertices of regular graphs apart.
    #[inline(always)]
    fn add_short_cycles(&self, rows: &[u64; L], values: &mut [u16; L]) {
        for &row in &rows[..=self.new % L] {
            // Each vertex's neighbors in common with this one, and whether the two are joined.
            let mut keys = self.lanes.column_sums(&[row], &[1; L]);
            for neighbor in ones(row) {
                let common = self.lanes.column_sums(&[rows[neighbor % L]], &[2; L]);
                keys = each_lane(|lane| keys[lane].wrapping_add(common[lane]));
            }
            *values = each_lane(|lane| values[lane].wrapping_add(scramble(keys[lane])));
        }
    }
}

/// Whether the vertex with these neighbors is in the orbit of the first of the vertices that tie.
pub(super) fn wins_tie<const L: usize>(parent: &[u64; L], new: usize, set: u64, tied: u64) -> bool {
    let child = SmallGraph::from_rows(new + 1, false, child_rows(parent, new, set));
    let group = child.automorphisms();
    let is_like_new = |vertex: usize| group.orbits()[vertex] == group.orbits()[new];
    ones(tied).all(is_like_new) || {
        let labeling = child.canonical_labeling();
        ones(tied).min_by_key(|&vertex| labeling.new_of_old()[vertex]).is_some_and(is_like_new)
    }
}

#[inline(always)]
fn child_rows<const L: usize>(parent: &[u64; L], new: usize, set: u64) -> [u64; L] {
    let mut rows: [u64; L] = each_lane(|lane| parent[lane] | (set >> lane & 1) << new);
    rows[new % L] = set;
    rows
}

#[inline(always)]
fn scramble(value: u16) -> u16 {
    let spread = value.wrapping_add(0x3b9d).wrapping_mul(0x6c8f);
    (spread ^ spread >> 8).wrapping_mul(0xa36b)
}
