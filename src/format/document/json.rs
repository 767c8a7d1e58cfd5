//! JSON values as raw text, taken apart only when they are needed. So numbers keep all their digits, and unused
//! attributes cost no memory.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt;

use serde::{
    Deserializer,
    de::{self, MapAccess, SeqAccess, Visitor},
};
use serde_json::value::RawValue;

use super::check_depth;
use crate::format::{Diagnostic, Excerpt, palette, text::put};
use crate::{Error, Label, fallible};

/// The members of an object, or the items of an array with empty keys. Each value is valid JSON.
pub(super) type Members<'a> = Vec<(Cow<'a, str>, &'a str)>;

/// A valid number, spelled as no program would, that stands for Python's `NaN`.
const NAN: &str = "0.0E-0000000";

/// The text with valid numbers in place of Python's `NaN` and `Infinity`.
pub(super) fn standardized(text: Cow<'_, str>) -> Result<Cow<'_, str>, Error> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return Ok(text);
    }
    let (mut standard, mut copied) = (Vec::new(), 0);
    for (offset, ..) in scan(&text).filter(|&(_, byte, is_quoted)| !is_quoted && matches!(byte, b'N' | b'I')) {
        let mut words = [("NaN", NAN), ("Infinity", "1e999")].into_iter();
        if let Some((word, number)) = words.find(|(word, _)| offset >= copied && text[offset..].starts_with(word)) {
            [&text[copied..offset], number].iter().try_for_each(|piece| put(&mut standard, piece))?;
            copied = offset + word.len();
        }
    }
    put(&mut standard, &text[copied..])?;
    Ok(String::from_utf8(standard).unwrap_or_default().into())
}

/// The label of a whole JSON text.
#[cfg(feature = "graphml")]
pub(super) fn parse_label(text: &str) -> Result<Label, Diagnostic> {
    let text = standardized(text.into())?;
    check_nesting(&text, |_| 0)?;
    label(serde_json::from_str::<&RawValue>(&text).map_err(|error| malformed(&error))?.get())
}

pub(super) fn malformed(error: &serde_json::Error) -> Diagnostic {
    diagnostic!("the JSON is malformed{}: {error}", if error.is_eof() { " or cut short" } else { "" })
}

/// Bounds the nesting, and with it the recursion of [`label`].
pub(super) fn check_nesting(text: &str, line_at: impl Fn(usize) -> u64) -> Result<(), Diagnostic> {
    let mut depth = 0usize;
    for (offset, byte, _) in scan(text).filter(|&(.., is_quoted)| !is_quoted) {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => continue,
        }
        check_depth(depth).map_err(|error| error.at(line_at(offset)))?;
    }
    Ok(())
}

/// Each byte with its offset, and whether it is within a string.
fn scan(text: &str) -> impl Iterator<Item = (usize, u8, bool)> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    text.bytes().enumerate().map(move |(offset, byte)| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        (offset, byte, is_quoted)
    })
}

pub(super) fn members(value: &str) -> Result<Members<'_>, Diagnostic> {
    struct Raw;
    impl<'a> Visitor<'a> for Raw {
        type Value = Members<'a>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object or an array")
        }

        fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<Members<'a>, A::Error> {
            let mut members = Vec::new();
            while let Some(item) = items.next_element::<&RawValue>()? {
                fallible::push(&mut members, ("".into(), item.get())).map_err(de::Error::custom)?;
            }
            Ok(members)
        }

        fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<Members<'a>, A::Error> {
            let mut members = Vec::new();
            while let Some((key, value)) = entries.next_entry::<&RawValue, &RawValue>()? {
                // A key that is no valid text matches no name.
                let key = string(key.get()).unwrap_or(key.get().into());
                fallible::push(&mut members, (key, value.get())).map_err(de::Error::custom)?;
            }
            Ok(members)
        }
    }
    if !value.starts_with(['[', '{']) {
        return Err(diagnostic!("expected a JSON object or array, found {}", Excerpt(value.as_bytes())));
    }
    // The text has been parsed once, so only memory can fail.
    serde_json::Deserializer::from_str(value).deserialize_any(Raw).map_err(|_| Error::OutOfMemory.into())
}

/// The text of a JSON string.
fn string(value: &str) -> Result<Cow<'_, str>, Diagnostic> {
    match value.get(1..value.len().saturating_sub(1)).filter(|inside| !inside.contains('\\')) {
        Some(inside) => Ok(inside.into()),
        None => serde_json::from_str::<String>(value).map(Cow::from).map_err(|error| malformed(&error)),
    }
}

/// The name of a node: a string's text, or any other value without white space, as networkx's tuples are.
pub(super) fn name(value: &str) -> Result<Cow<'_, str>, Diagnostic> {
    match value.as_bytes() {
        [b'"', ..] => string(value),
        [b'[' | b'{', ..] => {
            let kept = scan(value).filter(|&(_, byte, is_quoted)| is_quoted || !byte.is_ascii_whitespace());
            Ok(String::from_utf8(fallible::collect(kept.map(|(_, byte, _)| byte))?).unwrap_or_default().into())
        }
        // pandas turns whole numbers into reals.
        _ => Ok(value.strip_suffix(".0").unwrap_or(value).into()),
    }
}

pub(super) fn label(value: &str) -> Result<Label, Diagnostic> {
    Ok(match value.as_bytes() {
        b"null" => Label::none()?,
        _ if value == NAN => Label::real(f64::NAN)?,
        b"true" | b"false" => Label::boolean(value == "true")?,
        [b'"', ..] => Label::text(&string(value)?)?,
        [b'{', ..] => return Err(diagnostic!("the object {} cannot be a label", Excerpt(value.as_bytes()))),
        [b'[', ..] => {
            let mut items = Vec::new();
            for (_, item) in members(value)? {
                fallible::push(&mut items, label(item)?)?;
            }
            Label::tuple(&items)?
        }
        number => palette::number(number)?,
    })
}

/// The first of these keys that the object has, and its value.
pub(super) fn find<'a, 'k>(members: &Members<'a>, keys: &[&'k str]) -> Option<(&'k str, &'a str)> {
    keys.iter().find_map(|&key| members.iter().find(|member| member.0 == key).map(|member| (key, member.1)))
}
