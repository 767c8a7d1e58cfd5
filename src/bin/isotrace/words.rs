//! Names as people see them: nothing in one can act on a terminal or a shell.

use std::{borrow::Cow, fmt, fmt::Write, io, path::Path};

use isotrace::format::Name;

use crate::text::Text;

/// Whether a character moves the cursor, starts an escape sequence, or turns the direction of the text.
fn acts(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with its control characters written as escapes.
pub fn escaped(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains(acts) {
        return text;
    }
    let escape = |letter: char| if acts(letter) { letter.escape_default().to_string() } else { letter.to_string() };
    text.chars().map(escape).collect()
}

/// A name among others on a line: in quotes if it could be taken for several, or could act on a terminal.
#[inline]
pub fn name(out: &mut Text, name: Name) -> io::Result<()> {
    let is_plain = |letter: char| letter.is_alphanumeric() || "_-+./:@'".contains(letter);
    match name {
        Name::Number(number) => out.number(number),
        Name::Text(text) if text.chars().all(is_plain) && !text.contains("..") => out.put(text),
        Name::Text(text) => io::Write::write_fmt(out, format_args!("{text:?}")),
    }
}

/// A path as one word of a shell command.
pub struct ShellWord<'a>(pub &'a Path);

impl fmt::Display for ShellWord<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.0.as_os_str().as_encoded_bytes();
        if bytes.starts_with(b"-") {
            f.write_str("./")?;
        }
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-+./,:@".contains(letter);
        match self.0.to_str().filter(|text| !text.contains(acts)) {
            Some(text) if text.chars().all(is_plain) => f.write_str(text),
            Some(text) => write!(f, "'{}'", text.replace('\'', r"'\''")),
            None => {
                f.write_str("$'")?;
                for &byte in bytes {
                    if is_plain(byte.into()) { f.write_char(byte.into()) } else { write!(f, "\\{byte:03o}") }?;
                }
                f.write_str("'")
            }
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt, process::Command};

    use super::*;

    #[test]
    fn a_shell_reads_the_word_back() {
        for path in
            [&b"a/b-1.dimacs"[..], b"my files/it's $HOME; *", b"a\x1b[2J\n'1", b"\xff\\n", "\u{e9}\u{202e}".as_bytes()]
        {
            let word = ShellWord(Path::new(OsStr::from_bytes(path))).to_string();
            assert!(!word.contains(acts));
            assert_eq!(Command::new("bash").args(["-c", &format!("printf %s {word}")]).output().unwrap().stdout, path);
        }
        assert_eq!(ShellWord(Path::new("-x/a")).to_string(), "./-x/a");
    }
}
