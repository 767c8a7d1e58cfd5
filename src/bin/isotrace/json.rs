//! The little JSON that the commands write.

use std::io::{Result, Write};

use isotrace::format::Name;

pub fn string(out: &mut Vec<u8>, text: &str) -> Result<()> {
    out.push(b'"');
    for byte in text.bytes() {
        match byte {
            b'"' | b'\\' => out.extend([b'\\', byte]),
            b'\n' => out.extend(b"\\n"),
            0..0x20 | 0x7f => write!(out, "\\u{byte:04x}")?,
            _ => out.push(byte),
        }
    }
    out.write_all(b"\"")
}

/// A number, or a string for the name from an edge list, even one of digits.
pub fn name(out: &mut Vec<u8>, name: Name) -> Result<()> {
    match name {
        Name::Number(number) => write!(out, "{number}"),
        Name::Text(text) => string(out, text),
    }
}

pub fn list<T>(
    out: &mut Vec<u8>,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Vec<u8>, T) -> Result<()>,
) -> Result<()> {
    out.push(b'[');
    for (place, item) in items.into_iter().enumerate() {
        if place > 0 {
            out.push(b',');
        }
        write(out, item)?;
    }
    out.write_all(b"]")
}
