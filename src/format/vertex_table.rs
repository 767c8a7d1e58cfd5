//! A table of vertices that goes with a file of edges.

use alloc::vec::Vec;

use super::text::{put_number, trim};
use super::{
    Diagnostic, Excerpt, Lines, Name, Names, ReadOptions, Record, Row, Selection, StringSet, Strings, decoded, row,
    row::unguarded, text,
};
use crate::{GraphBuilder, Label, LabeledGraph, Repeats, fallible};

/// A table with a header, whose first column names vertices and whose other columns can label them.
///
/// ```
/// use isotrace::format::{ReadOptions, Reader, VertexTable};
///
/// let table = VertexTable::from_bytes(b"id,kind\nash,tree\nivy,vine\nyew,tree\n")?;
/// let options = ReadOptions::default().vertex_table(table).vertex_labels(vec!["kind".into()]);
/// let record = Reader::from_bytes(b"from,to\nash,ivy\n", options).next().unwrap()?;
/// assert_eq!(record.graph().colors(), [0, 1, 0]);
/// # Ok::<(), isotrace::format::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct VertexTable {
    header: Strings,
    names: StringSet,
    /// Row by row, as many as the header has.
    cells: Strings,
}

impl VertexTable {
    /// Reads a table, with the encodings, separators and quotes of an edge list.
    ///
    /// # Errors
    /// If there is no header, a row has no name or is longer than the header, or a name comes twice.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Diagnostic> {
        let mut lines = Lines::of_bytes(bytes, usize::MAX);
        Self::read(&mut lines).map_err(|error| error.at(lines.number().max(1)))
    }

    fn read<S>(lines: &mut Lines<S>) -> Result<Self, Diagnostic> {
        let (mut table, mut row, mut separator, mut first) = (Self::default(), Row::default(), None, 0);
        while lines.advance()? {
            let content = lines.current();
            let has_columns = separator.is_some_and(|byte| byte != b' ' && content.contains(&byte));
            // Below the header, a row such as `#rust,tag` is a vertex.
            let is_row = has_columns && !table.header.is_empty();
            if (text::is_remark(content) && !is_row) || row::is_blank(content) {
                continue;
            }
            if let Some(declared) = row::declared_separator(content).filter(|_| separator.is_none()) {
                separator = Some(declared);
                continue;
            }
            let lone = if table.header.is_empty() && text::words(content).count() == 1 { b',' } else { b' ' };
            let separator = *separator.get_or_insert(row::separator_of(content, b"\t;,|").unwrap_or(lone));
            row.take(lines, separator, usize::MAX)?;
            let width = row.filled().last().map_or(0, |(column, _)| column + 1);
            if table.header.is_empty() {
                // pandas and R save an unnamed column of row numbers, but also of row names.
                let is_name = |name| text::is_one_of(name, &["id", "name", "node", "vertex"]);
                first = usize::from(row.fields.get(0).is_empty() && is_name(row.fields.get(1)));
                (first..width.max(first + 1)).try_for_each(|column| table.header.push(trim(row.fields.get(column))))?;
                continue;
            }
            if width > first + table.header.len() {
                return Err(diagnostic!("the row has {width} columns, which is more than the header names"));
            }
            let name = decoded(unguarded(trim(row.fields.get(first))))?;
            if name.is_empty() {
                return Err(diagnostic!("the row has no name in its first column"));
            }
            if !table.names.insert(name.as_bytes())?.1 {
                return Err(diagnostic!("the vertex {} has two rows", Excerpt(name.as_bytes())));
            }
            (first..first + table.header.len()).try_for_each(|column| table.cells.push(row.fields.get(column)))?;
        }
        if table.names.list.is_empty() {
            return Err(diagnostic!("a table of vertices needs a header and a row for each vertex"));
        }
        Ok(table)
    }

    /// Adds the vertices that the record lacks, and labels all.
    pub(super) fn apply(&self, record: &mut Record, options: &ReadOptions) -> Result<(), Diagnostic> {
        let (names, rows) = self.rows_of(record)?;
        options.check_vertices(rows.len() as u64)?;
        let (line, old) = (record.line, &record.graph);
        let mut selection = Selection::new("vertex", &options.vertex_labels)?;
        let mut columns = Vec::new();
        for (column, name) in self.header.iter().enumerate() {
            let name = decoded(name)?;
            let place =
                if column == 0 { selection.place(name.as_bytes()) } else { selection.offer(name.as_bytes())? };
            place.map_or(Ok(()), |place| fallible::push(&mut columns, (column, place)))?;
        }
        let is_colored = !record.labels.vertex_table().is_empty() || old.colors().iter().any(|&color| color != 0);
        if is_colored && rows.len() > old.vertex_count() {
            let name = Excerpt(self.names.list.get(rows[old.vertex_count()].unwrap_or(0) as usize));
            return Err(diagnostic!("the table adds the vertex {name}, whose side or color the file does not give"));
        }

        let mut builder = GraphBuilder::new(0, old.is_directed())?.repeats(Repeats::Keep);
        for &row in &rows {
            for &(column, place) in row.map_or(&[][..], |_| &columns) {
                let cell = self.cells.get(row.unwrap_or(0) as usize * self.header.len() + column);
                let label = selection.palette.cell(unguarded(cell), line)?;
                selection.set(place, label)?;
            }
            builder.add_vertex(selection.take(line)?)?;
        }
        old.edges().try_for_each(|edge| builder.add_colored_edge(edge.from, edge.to, edge.color))?;
        Selection::report(&[&selection], line, &mut record.warnings)?;
        selection.palette.check(&mut record.warnings)?;

        let (mut graph, mut pairs) = (builder.build()?, Vec::new());
        let mut labels = selection.palette.labels();
        if is_colored && labels.is_empty() {
            (graph, labels) = (graph.with_colors(old.colors())?, record.labels.vertex_table());
        } else if is_colored {
            for (vertex, color) in (0..).zip(&mut graph.colors) {
                let own = record.labels.of_vertex_color(old.colors()[vertex as usize])?;
                fallible::push(&mut pairs, Label::tuple([&own, &labels[*color as usize]])?)?;
                *color = vertex;
            }
            labels = &pairs;
        }
        (record.graph, record.labels) = LabeledGraph::new(graph, labels, record.labels.edge_table())?.into_parts();
        record.names = names;
        Ok(())
    }

    /// The names of the record's vertices and then of those that only the table has, and the row of each.
    fn rows_of(&self, record: &mut Record) -> Result<(Names, Vec<Option<u32>>), Diagnostic> {
        let (mut names, mut rows, mut name) = (Names::default(), Vec::new(), Vec::new());
        let mut used = fallible::filled(self.names.list.len(), false)?;
        for vertex in 0..record.graph.vertex_count() {
            name.clear();
            match record.names.get(vertex) {
                Name::Number(number) => put_number(&mut name, "", number)?,
                Name::Text(text) => text::put(&mut name, text)?,
            }
            let row = self.names.find(&name);
            row.into_iter().for_each(|row| used[row as usize] = true);
            names.push(&name)?;
            fallible::push(&mut rows, row)?;
        }
        if let Some(Name::Text(name)) = rows.iter().position(Option::is_none).map(|vertex| names.get(vertex)) {
            let (count, name) = (rows.iter().filter(|row| row.is_none()).count(), Excerpt(name.as_bytes()));
            diagnostic!("{name} has no row in the table of vertices ({count} of {} have none)", rows.len())
                .warn(record.line, &mut record.warnings)?;
        }
        for (row, name) in (0..).zip(self.names.list.iter()).filter(|&(row, _)| !used[row as usize]) {
            names.push(name)?;
            fallible::push(&mut rows, Some(row))?;
        }
        Ok((names, rows))
    }
}
