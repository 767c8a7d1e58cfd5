//! The containers of one height and kind in a structure's certificate. Each is written by how it differs from the one before.
//!
//! Each container and each item takes a bit or more, so a few bytes never decode to a huge structure.

use alloc::vec::Vec;
use core::{mem, ops::Range};

use super::bits::{BitReader, BitWriter, OUT_OF_RANGE};
use crate::{
    Result, fallible,
    structure::{Body, Builder, Handle, Kind},
};

/// The bits that name one of the points, and one of the other values before `start`.
fn widths(points: u32, start: u32) -> [u32; 2] {
    [points, start - points].map(|count| count.next_power_of_two().ilog2())
}

/// The least item that can follow these, if the kind keeps its items sorted.
#[inline(always)]
fn least_after(kind: Kind, items: &[u32]) -> Option<u32> {
    let least = || items.last().map_or(0, |last| last.saturating_add(u32::from(kind == Kind::Set)));
    matches!(kind, Kind::Set | Kind::Bag).then(least)
}

/// Writes all of a run but the number of its containers.
#[inline(never)]
pub(super) fn write(body: &Body, kind: Kind, run: Range<u32>, bits: &mut BitWriter<'_>) -> Result<()> {
    let (points, common_len) = (body.points, body.common_len(run.clone()).unwrap_or(0));
    bits.fixed(kind as u64, 3)?;
    bits.gamma(common_len as u32)?;
    let ([point_width, other_width], mut above) = (widths(points, run.start), &[][..]);
    for items in body.items_of(run) {
        if common_len == 0 {
            bits.gamma(items.len() as u32)?;
        }
        let mut done = 0;
        for (&item, &other) in items.iter().zip(mem::replace(&mut above, items)) {
            done += 1;
            if item != other {
                bits.gamma(item - other)?;
                break;
            }
            // This is the code of 0, and the commonest by far.
            bits.fixed(1, 1)?;
        }
        for (place, &item) in items.iter().enumerate().skip(done) {
            match (least_after(kind, &items[..place]), item.checked_sub(points)) {
                (Some(least), _) => bits.gamma(item - least),
                (None, None) => bits.fixed(item.into(), 1 + point_width),
                (None, Some(other)) => bits.fixed((1 << other_width | other).into(), 1 + other_width),
            }?;
        }
    }
    Ok(())
}

/// Adds a run of `count` containers to the builder, and their handles to those of the values so far.
pub(super) fn read(
    count: u32,
    points: u32,
    bits: &mut BitReader<'_>,
    builder: &mut Builder,
    handles: &mut Vec<Handle>,
) -> Result<()> {
    let kind = *Kind::ALL.get(bits.fixed(3)? as usize).ok_or(OUT_OF_RANGE)?;
    let (common_len, [point_width, other_width]) = (bits.gamma()?, widths(points, handles.len() as u32));
    let (mut items, mut above) = (Vec::new(), Vec::<u32>::new());
    for _ in 0..count {
        items.clear();
        let mut is_tied = true;
        for place in 0..if common_len == 0 { bits.gamma()? } else { common_len } {
            let other = above.get(place as usize).copied().filter(|_| is_tied);
            let item = match other.or(least_after(kind, &items)) {
                Some(least) => least.saturating_add(bits.gamma()?),
                None if bits.fixed(1)? == 0 => bits.fixed(point_width)?,
                None => points + bits.fixed(other_width)?,
            };
            if item as usize >= handles.len() {
                return Err(OUT_OF_RANGE);
            }
            is_tied = other == Some(item);
            fallible::push(&mut items, item)?;
        }
        let container = builder.container(kind, items.iter().map(|&item| handles[item as usize]))?;
        fallible::push(handles, container)?;
        mem::swap(&mut items, &mut above);
    }
    Ok(())
}
