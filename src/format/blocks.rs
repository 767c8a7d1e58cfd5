//! Set systems: a set on each line, and a blank line between two systems.
//!
//! A system is held as its incidence graph: first the points, in color 0, and then the blocks, in color 1.

use alloc::vec::Vec;

use super::text::{put, put_number};
use super::{
    Diagnostic, Draft, Excerpt, Format, Lines, Name, Names, ReadOptions, Record, Sides, Vertices,
    adjacency::split_name, row, text,
};
use crate::{Error, Graph, VertexIndex, fallible, structure::Structure};

/// The comment above a written system, without which its sets would pass for edges.
pub(super) const MARK: &str = "isotrace: blocks";

impl Record {
    /// The bag of sets, if the format is [`Format::Blocks`]. Its points are the first vertices of the graph, and have
    /// their [`names`](Self::names).
    ///
    /// ```
    /// use isotrace::format::{Format, ReadOptions, Reader};
    ///
    /// let options = ReadOptions::default().format(Format::Blocks);
    /// let record = Reader::from_bytes(b"{a, b, c}\n{c, d}\n", options).next().unwrap()?;
    /// assert_eq!(record.to_structure()?.unwrap().point_count(), 4);
    /// # Ok::<(), Box<dyn core::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If memory runs out.
    pub fn to_structure(&self) -> Result<Option<Structure>, Error> {
        if self.format != Format::Blocks {
            return Ok(None);
        }
        let (graph, points) = (&self.graph, self.graph.colors().partition_point(|&color| color == 0));
        let blocks =
            (points..graph.vertex_count()).map(|block| graph.neighbors(block).iter().map(|&point| point as usize));
        Structure::of_blocks(points, blocks).map(Some)
    }
}

#[derive(Default)]
struct System {
    points: Vertices,
    /// Each point with a block that has it.
    flags: Vec<[u32; 2]>,
    blocks: u32,
    /// How many brackets are open. Between lines, these are around the whole system.
    depth: usize,
    is_closed: bool,
}

impl System {
    /// Takes a bare set, or any number of sets in brackets, as GAP and Python print them.
    fn feed(&mut self, mut rest: &[u8], line: u64) -> Result<(), Diagnostic> {
        let (mut size, mut is_open, mut has_brackets) = (0, false, false);
        // How the points are parted: by commas, by blanks.
        let (mut gaps, mut after_comma, mut has_word) = ([false; 2], false, false);
        while let [first, after @ ..] = rest {
            let mut next = after;
            match first {
                b'#' | b'%' => break,
                b',' | b';' | b'\t' => after_comma = true,
                _ if first.is_ascii_whitespace() => {}
                b'{' | b'[' | b'(' if size == 0 && !self.is_closed => {
                    (self.depth, is_open, has_brackets) = (self.depth + 1, true, true);
                }
                b'}' | b']' | b')' if self.depth > 0 && (is_open || size == 0) => {
                    self.depth -= 1;
                    self.is_closed = self.depth == 0 && !is_open;
                    (self.blocks, size, is_open) = (self.blocks + u32::from(is_open), 0, false);
                }
                _ => {
                    let name;
                    (name, next) = split_name(rest)?;
                    if name.is_empty() || (has_brackets && !is_open) {
                        return Err(diagnostic!("a block is a set of names, but here is {}", Excerpt(rest)));
                    }
                    fallible::push(&mut self.flags, [self.points.intern(name, line)?, self.blocks])?;
                    gaps[usize::from(!after_comma)] |= size > 0;
                    has_word |= !text::is_number(name);
                    (size, after_comma) = (size + 1, false);
                }
            }
            rest = next;
        }
        if is_open && size > 0 {
            return Err(diagnostic!("a block must end on the line on which it starts"));
        }
        if gaps == [true; 2] && has_word {
            return Err(diagnostic!("the names are parted in two ways; quote a name with spaces"));
        }
        self.blocks += u32::from(size > 0);
        Ok(())
    }
}

pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    let (mut system, mut first_line) = (System::default(), None);
    while !system.is_closed && lines.advance()? {
        let line = lines.current();
        if row::is_blank(line) || text::is_mark(line, MARK) {
            if system.blocks > 0 && system.depth == 0 {
                break;
            }
        } else if !text::is_remark(line) && row::declared_separator(line).is_none() {
            system.feed(line, lines.number())?;
            first_line.get_or_insert(lines.number());
            options.check_vertices(system.points.lines.len() as u64 + u64::from(system.blocks))?;
            options.check_edges(system.flags.len() as u64)?;
        }
    }
    if system.depth > 0 {
        return Err(diagnostic!("a bracket is opened and never closed; is the file cut short?"));
    }
    let Some(line) = first_line else { return Ok(None) };
    let (System { points, mut flags, blocks, .. }, mut warnings) = (system, Vec::new());
    let (mut names, vertex_of) = points.finish(&mut warnings)?;
    if options.vertex_table.is_some() {
        return Err(diagnostic!("blocks take no table of vertices").at(line));
    }
    if options.directed {
        diagnostic!("blocks have no direction").warn(line, &mut warnings)?;
    }
    flags.sort_unstable();
    if let Some(twice) = flags.windows(2).find(|pair| pair[0] == pair[1]) {
        let name = Excerpt(points.names().get(twice[0][0] as usize));
        diagnostic!("{name} is twice in one block, and counts once").warn(line, &mut warnings)?;
    }
    flags.dedup();
    // Points are numbered as they come, so those of the first block are the least.
    let first = flags.iter().take_while(|flag| flag[1] == 0).count();
    let is_apart = first > 0 && flags[first..].iter().all(|flag| flag[1] > 0 && flag[0] >= first as u32);
    if is_apart && flags.len() > vertex_of.len() && !points.names().iter().take(first).any(text::is_number) {
        diagnostic!("the first line is read as a block, but shares no point and may be a title")
            .warn(line, &mut warnings)?;
    }

    let mut draft = Draft::new(vertex_of.len() as u64 + u64::from(blocks), false, options)?;
    let is_free = |prefix: &&str| {
        points.names().iter().all(|name| name.strip_prefix(prefix.as_bytes()).and_then(text::digits).is_none())
    };
    let prefix = ["b", "block"].into_iter().find(is_free).unwrap_or("#block");
    for block in 0..blocks as usize {
        names.push_number(prefix, block + 1)?;
        draft.builder.set_color(vertex_of.len() + block, 1)?;
    }
    flags
        .iter_mut()
        .for_each(|[point, block]| (*point, *block) = (vertex_of[*point as usize], vertex_of.len() as u32 + *block));
    draft.set_pairs(flags);
    draft.warnings = warnings;
    draft.finish(Format::Blocks, line, names).map(Some)
}

/// Writes the neighbors of each vertex of the color 1. Points that have no names are counted from 1.
pub(super) fn write<I: VertexIndex>(
    graph: &Graph<I>,
    sides: &Sides,
    names: &Names,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    if sides.rows.iter().any(|&point| graph.neighbors(point).is_empty()) {
        return Err(Error::Invalid { cause: "the points that are in no block would be lost" });
    }
    text::put_mark(out, "# ", MARK)?;
    for &block in &sides.columns {
        for (place, point) in graph.neighbors(block).iter().map(|point| point.get()).enumerate() {
            let separator = if place == 0 { "" } else { " " };
            match names.get(point) {
                Name::Number(_) => put_number(out, separator, sides.places[point] + 1),
                Name::Text(name) => put(out, separator).and_then(|()| put_name(out, name)),
            }?;
        }
        put(out, if graph.neighbors(block).is_empty() { "{}\n" } else { "\n" })?;
    }
    put(out, "\n")
}

fn put_name(out: &mut Vec<u8>, name: &str) -> Result<(), Error> {
    let quote = match name {
        _ if name.is_empty() || name.contains(['\n', '\r', '\0']) => None,
        _ if name.chars().all(|letter| letter.is_alphanumeric() || "_-+./".contains(letter)) => Some(""),
        _ => ["\"", "'"].into_iter().find(|quote| !name.contains(quote)),
    };
    let quote = quote.ok_or(Error::Invalid { cause: "the name of a point cannot be quoted" })?;
    [quote, name, quote].iter().try_for_each(|piece| put(out, piece))
}
