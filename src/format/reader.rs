//! A stream of graphs in any format.

use alloc::vec::{self, Vec};

use super::{
    Diagnostic, Format, Lines, Names, ReadOptions, adjacency, blocks, cnf, detect::detect, dimacs, direction, document,
    dreadnaut, edge_list, graph6, matrix, matrix_market, pace,
};
use crate::{Graph, Labels};

/// A graph from a file, with what the file says about it.
#[derive(Clone, Debug)]
pub struct Record {
    pub(super) graph: Graph,
    pub(super) labels: Labels,
    pub(super) format: Format,
    pub(super) line: u64,
    pub(super) names: Names,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Record {
    pub(super) fn new(graph: Graph, format: Format, line: u64, names: Names, warnings: Vec<Diagnostic>) -> Self {
        Self { graph, labels: Labels::default(), format, line, names, warnings }
    }

    /// Applies the options that hold for every format, and tells of those that this one has no use for.
    #[inline]
    fn complete(mut self, options: &ReadOptions) -> Result<Self, Diagnostic> {
        let format = self.format;
        let has_attributes = matches!(format, Format::GraphMl | Format::Gml | Format::NodeLink);
        let has_columns = matches!(format, Format::EdgeList | Format::Csv);
        if !has_attributes && !options.own_vertex_labels().is_empty() {
            return Err(
                diagnostic!("{format} has no vertex attributes; a table of vertices can give them").at(self.line)
            );
        }
        if !has_attributes && !has_columns && !options.edge_labels.is_empty() {
            return Err(diagnostic!("{format} has no edge attributes to choose by name").at(self.line));
        }
        if options.bipartite && !has_columns && !matches!(format, Format::Matrix | Format::MatrixMarket) {
            diagnostic!("{format} has no rows and columns to read as two sides").warn(self.line, &mut self.warnings)?;
        }
        let line = self.line;
        if options.undirected {
            direction::undirect(&mut self, options).map_err(|error| error.at(line))?;
        }
        if let Some(table) = &options.vertex_table {
            table.apply(&mut self, options).map_err(|error| error.at(line))?;
        }
        Ok(self)
    }

    /// Reads one line of a [block](Reader::next_block), whose `number` is for messages. A blank line, a comment or a
    /// lone header gives `None`.
    ///
    /// # Errors
    /// If the line is not graph6, sparse6 or digraph6, or is past a limit.
    pub fn from_line(line: &[u8], number: u64, options: &ReadOptions) -> Result<Option<Self>, Diagnostic> {
        let record = graph6::payload(line).map(|line| graph6::read(line, number, options)?.complete(options));
        record.transpose().map_err(|error| error.at(number))
    }

    /// The graph. If it has [`labels`](Self::labels), its colors stand for them.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph, without the rest.
    pub fn into_graph(self) -> Graph {
        self.graph
    }

    /// What the colors stand for. Unless this is empty, graphs compare only together with it, as by
    /// [`Labels::certificate`].
    ///
    /// ```
    /// use isotrace::format::{ReadOptions, Reader, ThirdColumn};
    ///
    /// let options = ReadOptions::default().third_column(ThirdColumn::Label);
    /// let record = Reader::from_bytes(b"1 2 rival\n2 3 friend\n", options).next().unwrap()?;
    /// let first = record.graph().edges().next().unwrap();
    /// assert_eq!(record.labels().of_edge_color(first.color)?, isotrace::Label::text("rival")?);
    /// # Ok::<(), Box<dyn core::error::Error>>(())
    /// ```
    pub fn labels(&self) -> &Labels {
        &self.labels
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

/// An iterator over the graphs of a file. It ends after the first error, and holds one graph at a time, but for
/// GraphML, GML and JSON, which it reads whole.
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
    Matrix,
    AdjacencyList,
    Pace,
    Cnf,
    Blocks,
    Document(vec::IntoIter<Result<Record, Diagnostic>>),
    Failed,
}

impl<'a> Reader<&'a [u8]> {
    /// Reads text that is in memory.
    pub fn from_bytes(bytes: &'a [u8], options: ReadOptions) -> Self {
        Self { lines: Lines::of_bytes(bytes, options.max_line_bytes), options, parser: Parser::Undecided }
    }
}

#[cfg(feature = "std")]
impl<S: std::io::Read> Reader<S> {
    /// Reads a stream, which needs no buffer of its own.
    pub fn new(stream: S, options: ReadOptions) -> Self {
        let fill = |stream: &mut S, buffer: &mut [u8]| loop {
            match stream.read(buffer) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                result => {
                    return result.map_err(|error| error.downcast().unwrap_or_else(|error| diagnostic!(Io, "{error}")));
                }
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
                Format::Matrix => Parser::Matrix,
                Format::AdjacencyList => Parser::AdjacencyList,
                Format::Pace => Parser::Pace,
                Format::Cnf => Parser::Cnf,
                Format::Blocks => Parser::Blocks,
                format @ (Format::GraphMl | Format::Gml | Format::NodeLink) => {
                    Parser::Document(document::read(&mut self.lines, format, &self.options)?.into_iter())
                }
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
            Parser::Matrix => matrix::read(lines, options),
            Parser::AdjacencyList => adjacency::read(lines, options),
            Parser::Pace => pace::read(lines, options),
            Parser::Cnf => cnf::read(lines, options),
            Parser::Blocks => blocks::read(lines, options),
            Parser::Document(records) => records.next().transpose(),
            Parser::Undecided | Parser::Failed => Ok(None),
        }
    }
}

impl<S> Iterator for Reader<S> {
    type Item = Result<Record, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let record = self.read().and_then(|record| record.map(|record| record.complete(&self.options)).transpose());
        let record = record.map_err(|error| {
            self.parser = Parser::Failed;
            error.at(self.lines.number().max(1))
        });
        record.transpose()
    }
}
