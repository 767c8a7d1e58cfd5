//! Groups and isomorphism verdicts agree with brute force, on graphs given edge by edge or by recipe.
#![no_main]

use isotrace::{Graph, check::Graphs};
use isotrace_fuzz::{laws, run};

/// Two bytes an edge: its ends, then its color. An edge may color its first end instead.
fn listed(n: usize, directed: bool, bytes: &[u8]) -> Graph {
    let (mut colors, mut edges) = (vec![0; n], Vec::new());
    for &[ends, color] in bytes.as_chunks().0 {
        let (from, to) = (usize::from(ends / 16) % n, usize::from(ends % 16) % n);
        match color {
            0..192 => edges.push((from, to, 0)),
            192..224 => edges.push((from, to, u32::from(color % 4))),
            _ => colors[from] = u32::from(color % 4),
        }
    }
    laws::build(directed, &colors, edges)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[choice, size], rest| {
        let (n, directed) = (1 + usize::from(size % 10), choice & 2 != 0);
        let pair = if choice & 1 == 0 {
            Graphs::any(0..=10).build_pair(rest)?
        } else {
            // The same list without its first edge, and without its last.
            [&rest[rest.len().min(2)..], &rest[..rest.len().saturating_sub(2)]].map(|list| listed(n, directed, list))
        };
        laws::SCHEMES.into_iter().try_for_each(|scheme| {
            laws::verified(&pair[0], scheme, choice.into())?;
            laws::isomorphism_agrees_with_forms(&pair, scheme, choice.into()).map(drop)
        })
    });
});
