//! Finds names or labels that a person may have meant as one.

use alloc::vec::Vec;

use super::text::{put, put_char};
use super::{Diagnostic, Excerpt, StringSet, text};
use crate::{Error, fallible};

#[cfg(feature = "unicode")]
fn normalized(text: &str) -> impl Iterator<Item = char> {
    use unicode_normalization::UnicodeNormalization;
    // Runs of accents are cut short first, which bounds the normalizer's buffer.
    text.stream_safe().nfkd()
}

#[cfg(not(feature = "unicode"))]
fn normalized(text: &str) -> impl Iterator<Item = char> {
    text.chars()
}

/// Appends what is left of a text without letter case, Unicode normalization, a final period and the spelling of a
/// number.
fn put_essence(out: &mut Vec<u8>, text: &[u8]) -> Result<(), Error> {
    // An f64 tells apart numbers of up to 15 digits.
    let significant = || text.iter().take_while(|byte| !b"eE".contains(byte)).filter(|byte| byte.is_ascii_digit());
    if let Some(value) = text::decimal(text).filter(|_| significant().skip(15).all(|&digit| digit == b'0'))
        && (text.len() <= 15 || text::digits(text).is_none())
    {
        put(out, "\0")?;
        return put(out, (value + 0.0).to_bits().to_le_bytes());
    }
    let text = text.strip_suffix(b".").unwrap_or(text);
    match core::str::from_utf8(text) {
        Ok(text) if !text.is_ascii() => {
            normalized(text).flat_map(char::to_lowercase).try_for_each(|letter| put_char(out, letter))
        }
        _ => text.iter().try_for_each(|byte| fallible::push(out, byte.to_ascii_lowercase())),
    }
}

/// Whether two texts differ in spelling at most.
pub(super) fn are_alike(first: &[u8], second: &[u8]) -> Result<bool, Error> {
    let mut essences = [Vec::new(), Vec::new()];
    put_essence(&mut essences[0], first)?;
    put_essence(&mut essences[1], second)?;
    Ok(essences[0] == essences[1])
}

/// A warning of the first two texts of one group that differ only in spelling, and the place of the second.
pub(super) fn lookalikes<'a>(
    texts: impl Iterator<Item = (usize, &'a [u8])>,
    things: &str,
) -> Result<Option<(Diagnostic, usize)>, Error> {
    let (mut essences, mut firsts, mut essence) = (StringSet::default(), Vec::new(), Vec::new());
    for (place, (group, text)) in texts.enumerate() {
        essence.clear();
        put(&mut essence, (group as u32).to_le_bytes())?;
        put_essence(&mut essence, text)?;
        let (known, is_new) = essences.insert(&essence)?;
        if is_new {
            fallible::push(&mut firsts, text)?;
        }
        let first = firsts[known as usize];
        if first != text {
            let why = match (core::str::from_utf8(first), core::str::from_utf8(text)) {
                (Ok(first), Ok(text)) if normalized(first).eq(normalized(text)) => {
                    "; they differ only in Unicode normalization"
                }
                _ if text::decimal(text).is_some() => "; they are two spellings of one number",
                _ => "; they differ only in letter case or a final period",
            };
            let (first, second) = (Excerpt(first), Excerpt(text));
            return Ok(Some((diagnostic!("{first} and {second} are read as two {things}{why}"), place)));
        }
    }
    Ok(None)
}
