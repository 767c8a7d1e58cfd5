//! References to characters, such as `&amp;` and `&#233;`. No entity that a file declares is ever expanded.

use alloc::{borrow::Cow, string::String};

use crate::Error;

/// Runs of characters that HTML has names for, each with the code of its first. GML takes its names from there.
const HTML: &[(u32, &str)] = &[
    (
        0xa0,
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute \
         micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring \
         AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml \
         times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
         egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
         ugrave uacute ucirc uuml yacute thorn yuml",
    ),
    (0x152, "OElig oelig"),
    (0x160, "Scaron scaron"),
    (0x391, "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho"),
    (0x3a3, "Sigma Tau Upsilon Phi Chi Psi Omega"),
    (0x3b1, "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"),
    (0x3c2, "sigmaf sigma tau upsilon phi chi psi omega"),
    (0x2013, "ndash mdash"),
    (0x2018, "lsquo rsquo sbquo"),
    (0x201c, "ldquo rdquo bdquo"),
    (0x20ac, "euro"),
];

/// The character of a reference by number, or by one of XML's five names.
pub(super) fn of_xml(reference: &str) -> Option<char> {
    match reference {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => {
            let number = reference.strip_prefix('#')?;
            let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        }
    }
}

pub(super) fn of_gml(reference: &str) -> Option<char> {
    let mut named = HTML.iter().flat_map(|&(first, names)| names.split(' ').zip(first..));
    of_xml(reference).or_else(|| char::from_u32(named.find(|&(name, _)| name == reference)?.1))
}

/// The text with each reference that `character` knows replaced, and whether any other `&` is left.
pub(super) fn unescape(text: &str, character: fn(&str) -> Option<char>) -> Result<(Cow<'_, str>, bool), Error> {
    let Some((start, rest)) = text.split_once('&') else { return Ok((text.into(), false)) };
    // No character is longer than a reference to it.
    let (mut plain, mut is_left) = (String::new(), false);
    plain.try_reserve(text.len())?;
    plain.push_str(start);
    for piece in rest.split('&') {
        let known = piece.split_once(';').and_then(|(reference, after)| Some((character(reference)?, after)));
        let (letter, after) = known.unwrap_or(('&', piece));
        is_left |= known.is_none();
        plain.push(letter);
        plain.push_str(after);
    }
    Ok((plain.into(), is_left))
}
