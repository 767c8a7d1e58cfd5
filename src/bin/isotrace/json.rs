//! The little JSON that the commands write.

use std::io::{Result, Write};

use isotrace::format::{Name, Names};

use crate::{
    cycles::Step,
    text::{Snippet, Text},
};

pub fn string(out: &mut Text, text: &str) -> Result<()> {
    out.put("\"")?;
    for byte in text.bytes() {
        match byte {
            b'"' | b'\\' => out.put([b'\\', byte]),
            b'\n' => out.put("\\n"),
            0..0x20 | 0x7f => write!(out, "\\u{byte:04x}"),
            _ => out.put([byte]),
        }?;
    }
    out.put("\"")
}

/// A number, or a string for the name from an edge list, even one of digits.
#[inline(always)]
pub fn name(out: &mut Text, name: Name) -> Result<()> {
    match name {
        Name::Number(number) => out.number(number),
        Name::Text(text) => string(out, text),
    }
}

#[inline]
pub fn list<T>(
    out: &mut Text,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Text, T) -> Result<()>,
) -> Result<()> {
    terminated(out, items, |out, item| write(out, item).and_then(|()| out.put(",")))
}

/// A list whose items write their own commas.
#[inline]
fn terminated<T>(
    out: &mut Text,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Text, T) -> Result<()>,
) -> Result<()> {
    out.put("[")?;
    for item in items {
        write(out, item)?;
    }
    out.bytes.pop_if(|last| *last == b',');
    out.put("]")
}

#[inline]
pub fn numbers(out: &mut Text, numbers: impl Iterator<Item = usize>) -> Result<()> {
    terminated(out, numbers, |out, number| out.number_between(Snippet::EMPTY, number, Snippet::of(b',', true)))
}

/// A list of cycles, each a list of vertices.
#[inline]
pub fn vertex_cycles(out: &mut Text, steps: impl Iterator<Item = Step>, names: &Names) -> Result<()> {
    let (true, Name::Number(first)) = (names.is_numbered(), names.get(0)) else {
        return cycles(out, steps, |out, vertex| name(out, names.get(vertex)));
    };
    terminated(out, steps, |out, Step { point, opens, closes }| {
        let after = Snippet::of(b']', closes).then(Snippet::of(b',', true));
        out.number_between(Snippet::of(b'[', opens), first + point, after)
    })
}

/// A list of cycles, each a list of points.
#[inline]
pub fn cycles(
    out: &mut Text,
    steps: impl Iterator<Item = Step>,
    mut write: impl FnMut(&mut Text, usize) -> Result<()>,
) -> Result<()> {
    list(out, steps, |out, Step { point, opens, closes }| {
        if opens {
            out.put("[")?;
        }
        write(out, point)?;
        if closes { out.put("]") } else { Ok(()) }
    })
}
