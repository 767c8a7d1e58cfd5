//! One label.

use alloc::vec::Vec;
use core::fmt::{self, Write};

use arrayvec::ArrayString;

use super::encoding::{LabelPart, append, is_digits, is_whole, trim};
use crate::{Error, fallible};

/// A value on a vertex or an edge: nothing, a Boolean, a number, text, or a tuple of labels.
///
/// Numbers are equal if their values are. Labels of different kinds never are. It prints as JSON, with `NaN` and
/// `Infinity` for the numbers that JSON lacks. The order of labels is that of their stored bytes.
///
/// ```
/// use isotrace::Label;
///
/// assert_eq!(Label::integer(1)?, Label::real(1.0)?);
/// assert_ne!(Label::integer(1)?, Label::text("1")?);
/// assert_eq!(Label::tuple([&Label::text(" O ")?, &Label::number("-5e-1")?])?.to_string(), r#"["O",-0.5]"#);
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// Each constructor fails if memory runs out.
// Invariant: `bytes` is the one encoding of one value, so the derived comparisons are right.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub(super) bytes: Vec<u8>,
}

impl Label {
    /// The label of a vertex or edge that lacks a value.
    pub fn none() -> Result<Self, Error> {
        Self::of_part(LabelPart::None)
    }

    /// True or false, which are not the numbers 1 and 0.
    pub fn boolean(value: bool) -> Result<Self, Error> {
        Self::of_part(LabelPart::Boolean(value))
    }

    /// A whole number.
    pub fn integer(value: i64) -> Result<Self, Error> {
        Self::of_digits(format_args!("{value}"))
    }

    /// Any `f64`. The two zeros are one label, and so are all NaNs.
    pub fn real(value: f64) -> Result<Self, Error> {
        // Adding zero drops the sign of a zero.
        if is_whole(value) {
            Self::of_digits(format_args!("{:.0}", value + 0.0))
        } else {
            Self::of_part(LabelPart::Real(value))
        }
    }

    /// The number that a word spells: exactly if it is a sign and digits, and otherwise as the nearest `f64`.
    ///
    /// # Errors
    /// If the word is no number.
    pub fn number(word: &str) -> Result<Self, Error> {
        let word = trim(word);
        let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
        if !is_digits(digits) {
            return Self::real(word.parse().map_err(|_| Error::Invalid { cause: "the label is not a number" })?);
        }
        match digits.trim_start_matches('0') {
            "" => Self::integer(0),
            digits if word.starts_with('-') => {
                let mut signed = alloc::string::String::new();
                signed.try_reserve_exact(digits.len() + 1)?;
                signed.extend(["-", digits]);
                Self::of_part(LabelPart::Integer(&signed))
            }
            digits => Self::of_part(LabelPart::Integer(digits)),
        }
    }

    /// Text, without the white space at its ends. Case and Unicode normalization count.
    pub fn text(text: &str) -> Result<Self, Error> {
        Self::of_part(LabelPart::Text(trim(text)))
    }

    /// Text with all its white space. It equals [`text`](Self::text) if there is none at its ends.
    pub fn exact_text(text: &str) -> Result<Self, Error> {
        Self::of_part(LabelPart::Text(text))
    }

    /// Several labels as one, as for several attributes. Their order counts.
    pub fn tuple<'a>(items: impl IntoIterator<Item = &'a Label>) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        write_tuple(items, &mut bytes)?;
        Ok(Self { bytes })
    }

    /// The value, flattened: one part unless it is a tuple.
    pub fn parts(&self) -> impl Iterator<Item = LabelPart<'_>> + Clone {
        let mut rest = &self.bytes[..];
        core::iter::from_fn(move || LabelPart::read(&mut rest))
    }

    /// The color that this label is, if it is a whole number that fits one.
    pub(super) fn as_color(&self) -> Option<u32> {
        if let Some(LabelPart::Integer(digits)) = self.parts().next() { digits.parse().ok() } else { None }
    }

    pub(crate) fn try_clone(&self) -> Result<Self, Error> {
        Self::from_checked_bytes(&self.bytes)
    }

    pub(crate) fn copy_all<'a>(labels: impl IntoIterator<Item = &'a Self>) -> Result<Vec<Self>, Error> {
        let mut copies = Vec::new();
        labels.into_iter().try_for_each(|label| fallible::push(&mut copies, label.try_clone()?))?;
        Ok(copies)
    }

    pub(super) fn from_checked_bytes(checked: &[u8]) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        append(&mut bytes, checked)?;
        Ok(Self { bytes })
    }

    pub(crate) fn of_part(part: LabelPart<'_>) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        part.write(&mut bytes)?;
        Ok(Self { bytes })
    }

    fn of_digits(number: fmt::Arguments<'_>) -> Result<Self, Error> {
        // The longest is `f64::MIN`, with a sign and 309 digits.
        let mut digits = ArrayString::<310>::new();
        digits.write_fmt(number).map_err(|_| Error::Internal)?;
        Self::of_part(LabelPart::Integer(&digits))
    }
}

pub(super) fn write_tuple<'a>(items: impl IntoIterator<Item = &'a Label>, bytes: &mut Vec<u8>) -> Result<(), Error> {
    LabelPart::Open.write(bytes)?;
    items.into_iter().try_for_each(|item| append(bytes, &item.bytes))?;
    LabelPart::Close.write(bytes)
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut before = LabelPart::Open;
        for part in self.parts() {
            if before != LabelPart::Open && part != LabelPart::Close {
                f.write_char(',')?;
            }
            match part {
                LabelPart::None => f.write_str("null"),
                LabelPart::Boolean(value) => write!(f, "{value}"),
                LabelPart::Integer(digits) => f.write_str(digits),
                LabelPart::Real(f64::INFINITY) => f.write_str("Infinity"),
                LabelPart::Real(f64::NEG_INFINITY) => f.write_str("-Infinity"),
                LabelPart::Real(value) => write!(f, "{value:?}"),
                LabelPart::Text(text) => write_quoted(text, f),
                LabelPart::Open => f.write_char('['),
                LabelPart::Close => f.write_char(']'),
            }?;
            before = part;
        }
        Ok(())
    }
}

fn write_quoted(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_char('"')?;
    text.chars().try_for_each(|letter| match letter {
        '"' | '\\' => write!(f, "\\{letter}"),
        _ if letter.is_control() => write!(f, "\\u{:04x}", u32::from(letter)),
        _ => f.write_char(letter),
    })?;
    f.write_char('"')
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
