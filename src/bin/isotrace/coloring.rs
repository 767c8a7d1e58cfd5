//! The vertex colors of `--colors`.

use std::{iter, path::Path};

/// Colors for the first vertices of each graph, or for the last, and one for all the others.
#[derive(Clone)]
pub struct Coloring {
    /// Each color with the number of vertices in a row that have it.
    runs: Vec<(u32, usize)>,
    rest: u32,
    /// Whether the runs start at the last vertex.
    backward: bool,
    /// The value, if it is also the name of a file.
    pub file_name: Option<String>,
}

impl Coloring {
    pub fn parse(text: &str) -> Result<Self, String> {
        let file_name = Path::new(text).is_file().then(|| text.to_owned());
        if text.contains(',') {
            let color =
                |word: &str| word.trim().parse().map_err(|_| format!("{word:?} is not a whole number below 2^32"));
            let runs = text.split_terminator(',').map(|word| Ok((color(word)?, 1))).collect::<Result<_, String>>()?;
            return Ok(Self { runs, rest: 0, backward: false, file_name });
        }
        if text
            .strip_prefix("--")
            .is_some_and(|name| name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-'))
        {
            return Err("this is a flag; the colors are missing".into());
        }
        // After a minus labelg also reverses the order of the cells, so that the last vertices stay last in a form.
        let backward = text.starts_with('-');
        let color = |letter: char| if backward { u32::from(char::MAX) - u32::from(letter) } else { letter.into() };
        let (mut letters, mut runs) = (text[usize::from(backward)..].chars(), Vec::new());
        while let Some(letter) = letters.next() {
            let digits = letters.as_str().strip_prefix('^').unwrap_or_default();
            let (count, rest) = digits.split_at(digits.bytes().take_while(u8::is_ascii_digit).count());
            if !count.is_empty() {
                letters = rest.chars();
            }
            runs.push((color(letter), if count.is_empty() { 1 } else { count.parse().unwrap_or(usize::MAX) }));
        }
        Ok(Self { runs, rest: color('z'), backward, file_name })
    }

    pub fn colors(&self, vertex_count: usize) -> Vec<u32> {
        let listed = self.runs.iter().flat_map(|&(color, count)| iter::repeat_n(color, count));
        let mut colors: Vec<_> = listed.chain(iter::repeat(self.rest)).take(vertex_count).collect();
        if self.backward {
            colors.reverse();
        }
        colors
    }
}
