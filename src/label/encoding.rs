//! The bytes of a label. They are stored in certificates and their order ranks labels, so they never change.

use alloc::vec::Vec;

use crate::Error;

pub(super) const MALFORMED: Error = Error::Invalid { cause: "a label in the certificate is malformed" };

const NONE: u8 = 0;
const FALSE: u8 = 1;
const TRUE: u8 = 2;
const INTEGER: u8 = 3;
const REAL: u8 = 4;
const TEXT: u8 = 5;
const OPEN: u8 = 6;
const CLOSE: u8 = 7;
/// Text with white space at an end.
const PADDED_TEXT: u8 = 8;

/// The one NaN that is stored.
const NAN_BITS: u64 = 0x7ff8 << 48;

/// One piece of a [`Label`](crate::Label). A tuple is `Open`, the parts of its items, and `Close`.
///
/// ```
/// use isotrace::{Label, LabelPart};
///
/// let ion = Label::tuple([&Label::text("N")?, &Label::real(1.0)?])?;
/// assert!(ion.parts().eq([LabelPart::Open, LabelPart::Text("N"), LabelPart::Integer("1"), LabelPart::Close]));
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LabelPart<'a> {
    /// No value.
    None,
    /// True or false.
    Boolean(bool),
    /// A whole number of any size, in decimal.
    Integer(&'a str),
    /// A number that is not whole, an infinity, or NaN.
    Real(f64),
    /// Text.
    Text(&'a str),
    /// The start of a tuple.
    Open,
    /// The end of a tuple.
    Close,
}

impl<'a> LabelPart<'a> {
    pub(super) fn write(self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        let (tag, word) = match self {
            Self::None => return append(bytes, &[NONE]),
            Self::Boolean(value) => return append(bytes, &[if value { TRUE } else { FALSE }]),
            Self::Open => return append(bytes, &[OPEN]),
            Self::Close => return append(bytes, &[CLOSE]),
            Self::Real(value) => {
                let bits = if value.is_nan() { NAN_BITS } else { value.to_bits() };
                append(bytes, &[REAL])?;
                return append(bytes, &bits.to_be_bytes());
            }
            Self::Integer(digits) => (INTEGER, digits),
            Self::Text(text) => (if is_padded(text) { PADDED_TEXT } else { TEXT }, text),
        };
        append(bytes, &[tag])?;
        let mut length = word.len();
        while length >= 0x80 {
            append(bytes, &[length as u8 | 0x80])?;
            length >>= 7;
        }
        append(bytes, &[length as u8])?;
        append(bytes, word.as_bytes())
    }

    /// Takes one part off `bytes`, if they start with the one encoding of its value.
    pub(super) fn read(bytes: &mut &'a [u8]) -> Option<Self> {
        match *bytes.split_off_first()? {
            NONE => Some(Self::None),
            FALSE => Some(Self::Boolean(false)),
            TRUE => Some(Self::Boolean(true)),
            INTEGER => read_word(bytes).filter(|word| is_shortest_integer(word)).map(Self::Integer),
            REAL => {
                let value = f64::from_be_bytes(bytes.split_off(..8)?.try_into().ok()?);
                (if value.is_nan() { value.to_bits() == NAN_BITS } else { !is_whole(value) })
                    .then_some(Self::Real(value))
            }
            tag @ (TEXT | PADDED_TEXT) => {
                read_word(bytes).filter(|word| is_padded(word) == (tag == PADDED_TEXT)).map(Self::Text)
            }
            OPEN => Some(Self::Open),
            CLOSE => Some(Self::Close),
            _ => None,
        }
    }
}

fn read_word<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    let mut length = 0u64;
    for shift in (0..63).step_by(7) {
        let byte = *bytes.split_off_first()?;
        length |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            let word = bytes.split_off(..usize::try_from(length).ok()?)?;
            return str::from_utf8(word).ok().filter(|_| byte != 0 || shift == 0);
        }
    }
    None
}

/// Takes the bytes of one whole label off `bytes`.
pub(super) fn split_label<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (start, mut depth) = (*bytes, 0usize);
    loop {
        match LabelPart::read(bytes)? {
            LabelPart::Open => depth += 1,
            LabelPart::Close => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            return Some(&start[..start.len() - bytes.len()]);
        }
    }
}

pub(super) fn append(bytes: &mut Vec<u8>, more: &[u8]) -> Result<(), Error> {
    bytes.try_reserve(more.len())?;
    bytes.extend_from_slice(more);
    Ok(())
}

pub(super) fn is_whole(value: f64) -> bool {
    value % 1.0 == 0.0
}

pub(super) fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_shortest_integer(word: &str) -> bool {
    let digits = word.strip_prefix('-').unwrap_or(word);
    word == "0" || is_digits(digits) && !digits.starts_with('0')
}

fn is_padded(text: &str) -> bool {
    trim(text).len() < text.len()
}

/// Unicode's white space, spelled out so that no later Unicode changes a certificate.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|letter| {
        matches!(letter, '\t'..='\r' | ' ' | '\u{85}' | '\u{a0}' | '\u{1680}' | '\u{2000}'..='\u{200a}')
            || matches!(letter, '\u{2028}' | '\u{2029}' | '\u{202f}' | '\u{205f}' | '\u{3000}')
    })
}
