//! A stream of graphs in any format.

use alloc::vec::Vec;

use super::{
    Diagnostic, Format, Names, ReadOptions, detect::detect, dimacs, dreadnaut, edge_list, graph6, lines::Lines,
    matrix_market,
};
use crate::Graph;

/// A graph from a file, with what the file says about it.
#[derive(Clone, Debug)]
pub struct Record {
    pub(super) graph: Graph,
    pub(super) format: Format,
    pub(super) line: u64,
    pub(super) names: Names,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Record {
    /// Reads one line of a [block](Reader::next_block), whose `number` is for messages. A blank line, a comment or a
    /// lone header gives `None`.
    ///
    /// # Errors
    /// If the line is not graph6, sparse6 or digraph6, or is past a limit.
    pub fn from_line(line: &[u8], number: u64, options: &ReadOptions) -> Result<Option<Self>, Diagnostic> {
        let record = graph6::payload(line).map(|line| graph6::read(line, number, options));
        record.transpose().map_err(|error| error.at(number))
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph, without the rest.
    pub fn into_graph(self) -> Graph {
        self.graph
    }

    /// The format it was in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The line it starts on, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// What the file calls the vertices.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// What was odd in the file, and how it was taken. Show these to the user.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// An iterator over the graphs of a file. It holds one graph at a time, and ends after the first error.
///
/// ```
/// use isotrace::format::{ReadOptions, Reader};
///
/// let reader = Reader::from_bytes(b">>graph6<<DQc\r\n:Fa@x^\r\n", ReadOptions::default());
/// let orders: Result<Vec<_>, _> = reader.map(|record| record.map(|record| record.graph().vertex_count())).collect();
/// assert_eq!(orders, Ok(vec![5, 7]));
/// ```
#[derive(Debug)]
pub struct Reader<S> {
    lines: Lines<S>,
    options: ReadOptions,
    parser: Parser,
}

#[derive(Debug)]
enum Parser {
    Undecided,
    OneLine(graph6::Previous),
    Dimacs(dimacs::State),
    Dreadnaut(dreadnaut::State),
    EdgeList,
    MatrixMarket,
    Failed,
}

impl<'a> Reader<&'a [u8]> {
    /// Reads text that is in memory.
    pub fn from_bytes(bytes: &'a [u8], options: ReadOptions) -> Self {
        let fill = |source: &mut &[u8], buffer: &mut [u8]| {
            let (head, rest) = source.split_at(buffer.len().min(source.len()));
            buffer[..head.len()].copy_from_slice(head);
            *source = rest;
            Ok(head.len())
        };
        let lines = Lines::new(bytes, fill, bytes.len().clamp(1, 1 << 10), options.max_line_bytes);
        Self { lines, options, parser: Parser::Undecided }
    }
}

#[cfg(feature = "std")]
impl<S: std::io::Read> Reader<S> {
    /// Reads a stream, which needs no buffer of its own.
    pub fn new(stream: S, options: ReadOptions) -> Self {
        let fill = |stream: &mut S, buffer: &mut [u8]| loop {
            match stream.read(buffer) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                result => return result.map_err(|error| super::diagnostic::diagnostic!(Io, "{error}")),
            }
        };
        Self { lines: Lines::new(stream, fill, 1 << 16, options.max_line_bytes), options, parser: Parser::Undecided }
    }
}

impl<S> Reader<S> {
    /// Takes about `bytes` of whole graph6, sparse6 or digraph6 lines unparsed, to hand them to another thread or to
    /// `SmallGraph::from_graph6`. Returns the number of the first line, and the lines, each ended by `\n`.
    ///
    /// `None` means that what comes next is for [`next`](Iterator::next): another format, an incremental line, or the
    /// end.
    ///
    /// ```
    /// use isotrace::format::{ReadOptions, Reader, Record};
    ///
    /// let options = ReadOptions::default();
    /// let mut reader = Reader::from_bytes(b"DQc\r\nBg\r\n", options.clone());
    /// assert_eq!(reader.next_block(1 << 16)?, Some((1, &b"DQc\nBg\n"[..])));
    /// assert_eq!(Record::from_line(b"Bg", 2, &options)?.unwrap().graph().edge_count(), 2);
    /// # Ok::<(), isotrace::format::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    /// If the stream fails, or a line is past the limit.
    pub fn next_block(&mut self, bytes: usize) -> Result<Option<(u64, &[u8])>, Diagnostic> {
        self.recognize()?;
        let first_line = self.lines.number() + 1;
        let Parser::OneLine(previous) = &mut self.parser else { return Ok(None) };
        let block = self.lines.block(bytes, b';').and_then(|block| {
            if let Some(last) = block.rsplit(|&byte| byte == b'\n').find_map(graph6::payload) {
                previous.remember(last)?;
            }
            Ok((!block.is_empty()).then_some((first_line, block)))
        });
        if block.is_err() {
            self.parser = Parser::Failed;
        }
        block.map_err(|error| error.at(first_line))
    }

    fn recognize(&mut self) -> Result<(), Diagnostic> {
        if let Parser::Undecided = self.parser {
            self.parser = Parser::Failed;
            self.parser = match self.options.format.map_or_else(|| detect(&mut self.lines, &self.options), Ok)? {
                Format::Graph6 | Format::Sparse6 | Format::Digraph6 => Parser::OneLine(Default::default()),
                Format::Dimacs => Parser::Dimacs(Default::default()),
                Format::Dreadnaut => Parser::Dreadnaut(Default::default()),
                Format::EdgeList | Format::Csv => Parser::EdgeList,
                Format::MatrixMarket => Parser::MatrixMarket,
            };
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<Record>, Diagnostic> {
        self.recognize()?;
        let Self { lines, options, parser } = self;
        match parser {
            Parser::OneLine(previous) => {
                while lines.advance()? {
                    if let Some(line) = graph6::payload(lines.current()) {
                        return previous.read(line, lines.number(), options).map(Some);
                    }
                }
                Ok(None)
            }
            Parser::Dimacs(state) => state.read(lines, options),
            Parser::Dreadnaut(state) => state.read(lines, options),
            Parser::EdgeList => edge_list::read(lines, options),
            Parser::MatrixMarket => matrix_market::read(lines, options),
            Parser::Undecided | Parser::Failed => Ok(None),
        }
    }
}

impl<S> Iterator for Reader<S> {
    type Item = Result<Record, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let record = self.read().map_err(|error| {
            self.parser = Parser::Failed;
            error.at(self.lines.number().max(1))
        });
        record.transpose()
    }
}
