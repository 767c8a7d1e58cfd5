//! Each instruction set against the portable twins, and those against their definitions.

use core::array;

use super::{Cpu, Lanes, scalar::Scalar, with_lanes};
use crate::{mix::mix, word::first_bits};

fn words<const L: usize>(seed: u64) -> [u64; L] {
    array::from_fn(|place| mix(mix(seed) ^ place as u64).rotate_left(32))
}

/// A permutation of the first `len` points that fixes the others.
fn shuffled<const L: usize>(len: usize, seed: u64) -> [u8; L] {
    let (mut order, keys) = (array::from_fn(|point| point as u8), words::<L>(seed));
    order[..len].sort_unstable_by_key(|&point| keys[usize::from(point)]);
    order
}

fn check_lanes<const L: usize>(lanes: impl Lanes) {
    for len in 0..=L {
        let seed = (L * len) as u64;
        let rows = &words::<L>(seed).map(|row| row & first_bits(len))[..len];
        let weights = words::<L>(seed + 1).map(|word| word as u16);
        let sum = |lane: usize| {
            (0..len).filter(|&row| rows[row] >> lane & 1 == 1).fold(0u16, |s, row| s.wrapping_add(weights[row]))
        };
        assert_eq!(lanes.column_sums(rows, &weights), array::from_fn(sum));

        let keys = weights.map(|weight| weight & 0xc003);
        assert_eq!(
            lanes.ranks(&keys, len)[..len],
            keys.map(|own| keys[..len].iter().filter(|&&key| key < own).count() as u16)[..len]
        );
        for value in [0, keys[0]] {
            let expected: u64 = (0..L).filter(|&lane| keys[lane] == value).map(|lane| 1 << lane).sum();
            assert_eq!(lanes.equal_lanes(&keys, value), expected);
        }

        let old_of_new = shuffled::<L>(len, seed);
        let new_of_old = array::from_fn(|old| old_of_new.iter().position(|&o| usize::from(o) == old).unwrap() as u16);
        let (mut image, mut transpose) = ([0; L], [u64::MAX; L]);
        lanes.relabel(rows, &new_of_old, &old_of_new, &mut image[..len]);
        lanes.transpose(rows, &mut transpose[..len]);
        for (from, to) in (0..len).flat_map(|from| (0..len).map(move |to| (from, to))) {
            assert_eq!(image[usize::from(new_of_old[from])] >> new_of_old[to] & 1, rows[from] >> to & 1);
            assert_eq!(transpose[to] >> from & 1, rows[from] >> to & 1);
        }
        assert!(image.iter().chain(&transpose[..len]).all(|row| row & !first_bits(len) == 0));
    }
}

#[test]
fn small_kernel_routines_meet_their_definitions() {
    check_lanes::<16>(Scalar);
    check_lanes::<64>(Scalar);
    for cpu in Cpu::all() {
        with_lanes!(cpu, |lanes| {
            check_lanes::<16>(lanes);
            check_lanes::<32>(lanes);
            check_lanes::<64>(lanes);
        });
    }
}

#[cfg(feature = "alloc")]
#[test]
fn counting_routines_equal_their_portable_twins() {
    use super::{AND, Block, LANES, Portable, XOR};

    assert_eq!(Portable.extract(0b1011_0010, 0b1111_0011), 0b10_1110);
    // The longer tiles overflow a sum that is kept in bytes for too long.
    for (cpu, len) in Cpu::all().flat_map(|cpu| (0..=70).map(move |len| (cpu, len))) {
        let seed = 100 * len as u64;
        let random = array::from_fn(|block| Block(words(seed + block as u64).map(|word| word as u32)));
        let mask = words::<70>(!seed).map(|word| word as u32);
        for (tile, mask) in [(random, mask), ([Block([u32::MAX; LANES]); 70], [u32::MAX; 70]), (random, [0; 70])] {
            let (tile, live) = (&tile[..len], len % (LANES + 1));
            let counts = Portable.count_tile::<XOR>(tile, &mask);
            assert_eq!(
                counts.0[3],
                tile.iter().zip(mask).map(|(block, word)| (block.0[3] ^ word).count_ones()).sum::<u32>()
            );
            let (sums, center) = (random[0], 16 * len as u32);
            with_lanes!(cpu, |lanes| {
                let [word, selected] = words(seed);
                assert_eq!(lanes.extract(word, selected), Portable.extract(word, selected));
                assert_eq!(lanes.count_tile::<XOR>(tile, &mask), counts);
                assert_eq!(lanes.count_tile::<AND>(tile, &mask), Portable.count_tile::<AND>(tile, &mask));
                assert_eq!(
                    lanes.add_hashes(sums, counts, center, live),
                    Portable.add_hashes(sums, counts, center, live)
                );
            });
        }
    }
}

#[cfg(feature = "alloc")]
#[test]
fn quotients_hash_alike_at_every_degree() {
    use super::{SHUFFLE_LEN, Shuffle};

    for (cpu, degree) in Cpu::all().flat_map(|cpu| (0..=SHUFFLE_LEN).map(move |degree| (cpu, degree))) {
        let permutations: [[Shuffle; 2]; 6] = array::from_fn(|place| {
            let mut pair = [Shuffle::identity(); 2];
            for (point, image) in (0..).zip(shuffled::<SHUFFLE_LEN>(degree, (8 * degree + place) as u64)) {
                pair[0].set(point, image);
                pair[1].set(image, point);
            }
            pair
        });
        let hash = |cpu: Cpu| cpu.sum_quotients(&permutations, degree, crate::mix::mix);
        assert_eq!(hash(cpu), hash(Cpu::PORTABLE));
    }
}
