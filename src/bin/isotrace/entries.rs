//! Fields of any length, in the bytes that `dedup`'s workers hand on.

/// Appends `bytes` after their length, which takes seven bits a byte.
#[inline]
pub fn put_field(out: &mut Vec<u8>, bytes: &[u8]) {
    let mut length = bytes.len();
    while length >= 0x80 {
        out.push(length as u8 | 0x80);
        length >>= 7;
    }
    out.push(length as u8);
    out.extend_from_slice(bytes);
}

/// Takes what [`put_field`] wrote off the front of `text`.
#[inline]
pub fn take_field<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let (mut length, mut used) = (0, 0);
    loop {
        length |= usize::from(text[used] & 0x7f) << (7 * used);
        used += 1;
        if text[used - 1] < 0x80 {
            let field;
            (field, *text) = text[used..].split_at(length);
            return field;
        }
    }
}
