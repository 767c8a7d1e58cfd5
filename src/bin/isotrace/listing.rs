//! `--all`: every automorphism or isomorphism, one a line, streamed.

use std::{
    io,
    time::{Duration, Instant},
};

use isotrace::{Isomorphisms, Solver};

use crate::{failure::Failure, outlet::Output, text::Text};

const CHUNK_BYTES: usize = 1 << 15;
/// A later map may take another search. If the first ones were this slow, they are not kept waiting for it.
const SLOW_MAP: Duration = Duration::from_millis(10);

/// Writes a line for each map, and tells whether there was any.
pub fn write_all(
    mut maps: Isomorphisms<u32, &mut Solver>,
    out: &mut Output,
    mut write: impl FnMut(&mut Text, &[u32]) -> io::Result<()>,
) -> Result<bool, Failure> {
    let (mut count, start) = (0u64, Instant::now());
    while let Some(images) = maps.next_images()? {
        write(&mut out.text, images)?;
        out.text.put("\n")?;
        out.commit();
        count += 1;
        if out.text.bytes.len() >= CHUNK_BYTES || count.is_power_of_two() && start.elapsed() >= SLOW_MAP {
            out.flush();
        }
    }
    Ok(count > 0)
}
