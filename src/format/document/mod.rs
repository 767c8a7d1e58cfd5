//! Formats that declare vertices and edges with attributes, and are read whole: GraphML, GML and node-link JSON.

mod entities;
mod gml;
#[cfg(feature = "graphml")]
mod graphml;
pub(super) mod graphml_writer;
#[cfg(feature = "json")]
mod json;
mod network;
#[cfg(feature = "json")]
mod node_link;
#[cfg(feature = "graphml")]
mod xml;

use alloc::{borrow::Cow, vec::Vec};
use core::cell::Cell;

use super::{Diagnostic, Format, Lines, ReadOptions, Record, decoded, text};
use crate::fallible;

/// How deep elements, lists or objects may nest.
const MAX_DEPTH: usize = 128;

/// The graphs of the document, and the error that may follow them.
pub(super) fn read<S>(
    lines: &mut Lines<S>,
    format: Format,
    options: &ReadOptions,
) -> Result<Vec<Result<Record, Diagnostic>>, Diagnostic> {
    let mut bytes = lines.take_all()?;
    blank_out_wrapping(&mut bytes);
    let mut warnings = Vec::new();
    let text = text_of(&bytes, format, &mut warnings)?;
    let (document, mut records) = (Document { text: &text, known: Cell::new((0, 1)) }, Vec::new());
    let result = match format {
        Format::Gml => gml::read(&document, options, &mut records),
        #[cfg(feature = "graphml")]
        Format::GraphMl => graphml::read(&document, options, &mut records),
        #[cfg(feature = "json")]
        Format::NodeLink => node_link::read(&document, options, &mut records),
        _ => {
            let (text, feature) = if format == Format::GraphMl { ("XML", "graphml") } else { ("JSON", "json") };
            Err(diagnostic!("this {text} needs the Cargo feature {feature}").at(1))
        }
    };
    if let Some(first) = records.first_mut() {
        warnings.into_iter().try_for_each(|warning| warning.warn(1, &mut first.warnings))?;
    }
    let error = result.err().map(|error| Err(error.at(document.known.get().1)));
    Ok(fallible::collect(records.into_iter().map(Ok).chain(error))?)
}

/// The document as UTF-8 that the parser of its format takes.
fn text_of<'a>(bytes: &'a [u8], format: Format, warnings: &mut Vec<Diagnostic>) -> Result<Cow<'a, str>, Diagnostic> {
    #[cfg(feature = "graphml")]
    if let Some(text) = xml::decode_as_declared(bytes, warnings)? {
        return Ok(text.into());
    }
    if let Err(error) = core::str::from_utf8(bytes) {
        let line = 1 + memchr::memchr_iter(b'\n', &bytes[..error.valid_up_to()]).count() as u64;
        diagnostic!("the text is not UTF-8, and is read as Windows-1252").warn(line, warnings)?;
    }
    Ok(match format {
        #[cfg(feature = "json")]
        Format::NodeLink => json::standardized(decoded(bytes)?)?,
        _ => decoded(bytes)?,
    })
}

/// Turns a byte-order mark, a code fence and the like, before and after the document, into spaces.
fn blank_out_wrapping(bytes: &mut [u8]) {
    let is_wrapping = |line: &&mut [u8]| text::is_remark(text::trim(line)) || text::trim(line).starts_with(b"//");
    bytes.split_mut(|&byte| byte == b'\n').take_while(is_wrapping).for_each(|line| line.fill(b' '));
    bytes.rsplit_mut(|&byte| byte == b'\n').take_while(is_wrapping).for_each(|line| line.fill(b' '));
    let content = text::trim(bytes);
    let (start, length) = (content.as_ptr().addr() - bytes.as_ptr().addr(), content.len());
    let (before, rest) = bytes.split_at_mut(start);
    before.iter_mut().chain(&mut rest[length..]).filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
}

struct Document<'a> {
    text: &'a str,
    /// The offset asked for last, and its line. An error that names no line is put there.
    known: Cell<(usize, u64)>,
}

impl Document<'_> {
    /// The line of an offset, in time linear in its distance from the last.
    fn line_at(&self, offset: usize) -> u64 {
        let ((known, line), offset) = (self.known.get(), offset.min(self.text.len()));
        let between = &self.text.as_bytes()[known.min(offset)..known.max(offset)];
        let ends = memchr::memchr_iter(b'\n', between).count() as u64;
        let line = if offset < known { line - ends } else { line + ends };
        self.known.set((offset, line));
        line
    }

    /// The line on which a piece of the text starts.
    fn line_of(&self, piece: &str) -> u64 {
        self.line_at(piece.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()))
    }
}

fn check_depth(depth: usize) -> Result<(), Diagnostic> {
    if depth > MAX_DEPTH {
        return Err(diagnostic!("the document nests deeper than the limit of {MAX_DEPTH} levels"));
    }
    Ok(())
}
