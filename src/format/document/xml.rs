//! As much of XML as GraphML needs: encodings, namespaces, elements, attributes and text.

use alloc::{string::String, vec::Vec};

use encoding_rs::{DecoderResult, Encoding, UTF_8};
use quick_xml::{
    NsReader,
    events::{BytesStart, Event},
    name::ResolveResult,
};

use super::{Document, check_depth, entities};
use crate::Error;
use crate::format::{Diagnostic, Excerpt, text};

/// The text, if it is not UTF-8 and its declaration names a legacy encoding. UTF-16 has been decoded before.
pub(super) fn decode_as_declared(bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> Result<Option<String>, Diagnostic> {
    let declaration =
        bytes.trim_ascii_start().strip_prefix(b"<?xml").and_then(|rest| rest.split(|&byte| byte == b'>').next());
    let mut pieces = declaration.unwrap_or_default().split(|byte| b"\"'".contains(byte));
    pieces.find(|piece| memchr::memmem::find(piece, b"encoding").is_some());
    let encoding = pieces.next().and_then(Encoding::for_label_no_replacement);
    let Some(encoding) = encoding.filter(|encoding| encoding.output_encoding() != UTF_8) else { return Ok(None) };
    if str::from_utf8(bytes).is_ok() {
        // Legacy text is hardly ever valid UTF-8 by chance, but declarations outlive conversions.
        if !bytes.is_ascii() {
            diagnostic!("the XML declares {}, but is valid UTF-8 and is read so", encoding.name()).warn(1, warnings)?;
        }
        return Ok(None);
    }
    let (mut decoder, mut text) = (encoding.new_decoder_without_bom_handling(), String::new());
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    text.try_reserve(room.unwrap_or(usize::MAX)).map_err(Error::from)?;
    if decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 != DecoderResult::InputEmpty {
        let line = 1 + text.matches('\n').count() as u64;
        return Err(diagnostic!("the text is not {}, as it declares", encoding.name()).at(line));
    }
    Ok(Some(text))
}

pub(super) fn owned(text: &str) -> Result<String, Error> {
    let mut copy = String::new();
    copy.try_reserve_exact(text.len())?;
    copy.push_str(text);
    Ok(copy)
}

fn malformed(error: impl core::fmt::Display) -> Diagnostic {
    let mut cause = Vec::new();
    // The cause can quote the input.
    let shown = text::put_display(&mut cause, error).map(|()| cause[..cause.len().min(160)].escape_ascii());
    shown.map_or_else(Diagnostic::from, |cause| diagnostic!("the XML is malformed: {cause}"))
}

fn unexpanded(text: &str) -> Diagnostic {
    diagnostic!("{} has an entity, and entities are never expanded", Excerpt(text.as_bytes()))
}

/// The values of these attributes of an element.
pub(super) fn attributes<const N: usize>(
    element: &BytesStart<'_>,
    names: [&str; N],
) -> Result<[Option<String>; N], Diagnostic> {
    let mut values = [const { None }; N];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(malformed)?;
        if let Some(place) = names.iter().position(|&name| name == attribute.key.into_inner()) {
            let (value, false) = entities::unescape(&attribute.value, entities::of_xml)? else {
                return Err(unexpanded(&attribute.value));
            };
            if values[place].replace(owned(&value)?).is_some() {
                return Err(diagnostic!("the XML is malformed: an element has {} twice", names[place]));
            }
        }
    }
    Ok(values)
}

pub(super) struct Xml<'a> {
    /// The line of the last event.
    pub line: u64,
    document: &'a Document<'a>,
    reader: NsReader<&'a [u8]>,
    depth: usize,
    /// That of the root, since some programs misspell GraphML's.
    namespace: String,
}

impl<'a> Xml<'a> {
    pub fn new(document: &'a Document<'a>) -> Self {
        let mut reader = NsReader::from_str(document.text);
        reader.config_mut().expand_empty_elements = true;
        Self { line: 1, document, reader, depth: 0, namespace: String::new() }
    }

    fn event(&mut self) -> Result<Event<'a>, Diagnostic> {
        self.line = self.document.line_at(self.reader.buffer_position() as usize);
        let event = self.reader.read_event().map_err(malformed)?;
        match &event {
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::Eof if self.depth > 0 => {
                return Err(diagnostic!("the XML ends inside an element; is the file cut short?"));
            }
            Event::DocType(content) if content.contains("<!ENTITY") => {
                return Err(diagnostic!("the document declares entities, and entities are never expanded"));
            }
            _ => {}
        }
        check_depth(self.depth)?;
        Ok(event)
    }

    /// The next child of the present element, or `None` at its end. One of a foreign namespace is passed.
    pub fn child(&mut self) -> Result<Option<BytesStart<'a>>, Diagnostic> {
        loop {
            match self.event()? {
                Event::Start(element) => {
                    let space = match self.reader.resolver().resolve_element(element.name()).0 {
                        ResolveResult::Bound(space) => space.0,
                        _ => "",
                    };
                    if self.depth == 1 {
                        self.namespace = owned(space)?;
                    }
                    if space.is_empty() || space == self.namespace || space.contains("graphml.graphdrawing.org") {
                        return Ok(Some(element));
                    }
                    self.skip()?;
                }
                Event::End(_) | Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }

    /// Passes the rest of the present element.
    pub fn skip(&mut self) -> Result<(), Diagnostic> {
        let depth = self.depth;
        while self.depth >= depth {
            self.event()?;
        }
        Ok(())
    }

    /// The text in the rest of the present element, also within its children.
    pub fn text(&mut self) -> Result<String, Diagnostic> {
        let (depth, mut text, mut buffer) = (self.depth, String::new(), [0; 4]);
        while self.depth >= depth {
            let event = self.event()?;
            let piece: &str = match &event {
                Event::Text(piece) => piece,
                Event::CData(piece) => piece,
                Event::GeneralRef(name) => {
                    entities::of_xml(name).ok_or_else(|| unexpanded(name))?.encode_utf8(&mut buffer)
                }
                _ => continue,
            };
            text.try_reserve(piece.len()).map_err(Error::from)?;
            text.push_str(piece);
        }
        Ok(text)
    }

    /// Passes the rest of the present element, and returns the text of the first within it that has this local name.
    pub fn text_within(&mut self, name: &str) -> Result<Option<String>, Diagnostic> {
        let (depth, mut text) = (self.depth, None);
        while self.depth >= depth {
            if matches!(self.event()?, Event::Start(element) if element.local_name().into_inner() == name)
                && text.is_none()
            {
                text = Some(self.text()?);
            }
        }
        Ok(text)
    }
}
