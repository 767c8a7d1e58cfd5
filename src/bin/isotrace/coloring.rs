//! The vertex colors of `--colors`.

/// Colors for the first vertices of each graph, and one for all the others.
#[derive(Clone)]
pub struct Coloring {
    listed: Vec<u32>,
    rest: u32,
}

impl Coloring {
    pub fn parse(text: &str) -> Result<Self, String> {
        if !text.contains(',') {
            return Ok(Self { listed: text.chars().map(u32::from).collect(), rest: 'z'.into() });
        }
        let color = |word: &str| word.trim().parse().map_err(|_| format!("{word:?} is not a whole number below 2^32"));
        Ok(Self { listed: text.split_terminator(',').map(color).collect::<Result<_, _>>()?, rest: 0 })
    }

    pub fn colors(&self, vertex_count: usize) -> Vec<u32> {
        self.listed.iter().copied().chain(std::iter::repeat(self.rest)).take(vertex_count).collect()
    }
}
