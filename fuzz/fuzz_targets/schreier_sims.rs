//! Order, membership and stabilizers agree with the checker's own Schreier–Sims.
#![no_main]

use isotrace::Permutation;
use isotrace_fuzz::{laws, run};

/// A product of swaps of two runs of points, which keeps blocks of imprimitivity within reach.
fn permutation(degree: usize, bytes: &[u8]) -> Permutation {
    let mut images: Vec<usize> = (0..degree).collect();
    for swap in bytes.as_chunks().0 {
        let [a, b, length] = swap.map(usize::from);
        (0..=length % 8).for_each(|step| images.swap((a + step) % degree, (b + step) % degree));
    }
    Permutation::from_images(images).unwrap()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[degree, swaps], rest| {
        let words = rest.chunks(3 * (1 + usize::from(swaps % 6))).take(8);
        let permutations: Vec<_> = words.map(|word| permutation(1 + usize::from(degree % 24), word)).collect();
        permutations
            .split_first()
            .map_or(Ok(()), |(probe, generators)| laws::stabilizer_chain_is_right(generators, probe))
    });
});
