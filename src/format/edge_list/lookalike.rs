//! Formats whose rows would pass for edges with further columns, and give a wrong graph.

use alloc::vec::Vec;

use crate::fallible;
use crate::format::text::{is_number, trim};
use crate::format::{Diagnostic, Format, ReadOptions, Row, Strings, ThirdColumn, text};

/// The first rows of what was taken for an edge list.
pub(super) struct Sample<'a> {
    pub texts: &'a Strings,
    pub rows: &'a [Row],
    /// The rows before this one are titles or a header.
    pub first_edge: usize,
    /// Whether the file has no more rows.
    pub is_whole: bool,
}

impl Sample<'_> {
    /// Refuses what is surely another format, and what may be one if no option says what the columns mean.
    /// If the format was named, a warning is all that is left of either.
    pub fn check(&self, options: &ReadOptions, line: u64, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        let numbers = self.numbers()?;
        let is_named = options.format.is_some();
        // The programs whose output is known by its numbers alone write no header, and part them by spaces.
        let is_bare = self.first_edge == 0 && !self.texts.iter().flatten().any(|byte| b",;".contains(byte));
        if let Some(name) = self.unsupported(if is_bare { &numbers } else { &[] }) {
            let is_sets = name.starts_with("tuples")
                && self.texts.iter().all(|line| line.starts_with(b"{") || self.edges()[0].filled().count() > 2);
            let message = diagnostic!("this looks like {name}").suggest(is_sets.then_some(Format::Blocks));
            return if is_named { message.warn(line, warnings) } else { Err(message.at(line)) };
        }
        let Some((name, format)) = self.doubt(&numbers, options) else { return Ok(()) };
        let has_pairs = self.edges().iter().all(|row| row.filled().count() == 2);
        if has_pairs && is_named {
            return Ok(());
        }
        if has_pairs || is_named || options.third_column.is_some() {
            return diagnostic!(Format, "the rows are read as edges, but look like {name}")
                .suggest(format)
                .warn(line, warnings);
        }
        Err(diagnostic!(Format, "the rows have other than two columns, and look like {name}").suggest(format).at(line))
    }

    fn edges(&self) -> &[Row] {
        &self.rows[self.first_edge..]
    }

    /// The rows as whole numbers, or none if they have anything else.
    fn numbers(&self) -> Result<Vec<Vec<u64>>, Diagnostic> {
        let mut numbers = Vec::new();
        for row in self.edges() {
            let row_numbers = fallible::collect(row.filled().map_while(|(_, field)| text::digits(field)))?;
            if row_numbers.is_empty() || row_numbers.len() < row.filled().count() {
                return Ok(Vec::new());
            }
            fallible::push(&mut numbers, row_numbers)?;
        }
        Ok(numbers)
    }

    fn unsupported(&self, numbers: &[Vec<u64>]) -> Option<&'static str> {
        const ARROWS: &[&str] = &["-", "--", "---", "->", "-->", "<-", "<--", "<->", "<-->", "=>", "→", "↔", "–", "—"];
        let lines = || self.texts.iter().map(trim).skip(self.first_edge);
        let has_arrow = |line: &[u8]| {
            let mut words = text::words(line).skip(1);
            words.next().is_some_and(|word| text::is_one_of(word, ARROWS)) && words.next().is_some()
        };
        let is_one_field = |row: &Row| row.filled().count() == 1;
        let is_joined = |line: &[u8]| line.windows(2).any(|pair| matches!(pair, b"--" | b"->"));
        let has_edges = !self.edges().is_empty();
        Some(if self.texts.iter().map(trim).any(is_listg_title) || is_listg_edges(numbers) {
            "the output of listg or showg with -e or -s, which is not a supported format; read the graph6 file itself"
        } else if self.edges().iter().zip(lines()).any(|(row, line)| splits_tuple(row, line)) {
            "tuples in parentheses or brackets, which would be cut apart; put such names in quotes"
        } else if has_edges
            && (lines().all(has_arrow) || (self.edges().iter().all(is_one_field) && lines().all(is_joined)))
        {
            "edges written as a -- b or a -> b, as in DOT, which is not a supported format; leave out the dashes"
        } else if self.has_arc_lines() {
            "a DIMACS problem with a or e lines; of those only \"p edge\" is supported"
        } else if self.is_clauses() {
            "CNF with no p line; put \"p cnf\" and the numbers of variables and clauses above it"
        } else if self.is_smiles() {
            "SMILES, which is not a supported format"
        } else if self.is_sif() {
            "SIF, whose triples have their ends in the first and third columns, and which is not a supported format"
        } else if is_nauty_text(numbers) {
            "the text output of multig, vcolg or directg, with a whole graph on a line, which is not a supported format"
        } else if numbers.len() > 1 && is_trees(numbers) {
            "the parents or levels of a tree generator, with a whole tree on a line, which is not a supported format"
        } else if is_lad(numbers) {
            "LAD, which is not a supported format"
        } else if is_saucy(numbers, self.is_whole) {
            "saucy's format, or Matrix Market without its banner; neither is supported"
        } else {
            return None;
        })
    }

    /// The rows but for DIMACS comments.
    fn uncommented(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| row.fields.get(0) != b"c")
    }

    /// Whether the rows are such as `a 1 2 9`. With no `p` line, they must not be the weighted edges of a star.
    fn has_arc_lines(&self) -> bool {
        let is_tagged = |row: &Row, tags| text::is_one_of(row.fields.get(0), tags) && is_number(row.fields.get(2));
        let arcs = || self.uncommented().filter(|row| is_tagged(row, &["a", "e"]) && is_number(row.fields.get(1)));
        let is_like = |a: &Row, b: &Row| a.fields.iter().take(2).eq(b.fields.iter().take(2));
        let is_no_star = |row: &Row| row.fields.len() > 3 || arcs().filter(|other| is_like(row, other)).count() > 1;
        let has_problem = self.uncommented().take(1).any(|row| is_tagged(row, &["p"]) && row.fields.len() > 3);
        self.uncommented().all(|row| text::is_one_of(row.fields.get(0), &["p", "n", "a", "e"]))
            && (has_problem || (arcs().count() > 1 && arcs().any(is_no_star)))
    }

    /// Whether each row is whole numbers with one 0 at its end, and some are negative.
    fn is_clauses(&self) -> bool {
        let is_literal =
            |field: &[u8]| text::digits(field.strip_prefix(b"-").unwrap_or(field)).is_some_and(|variable| variable > 0);
        let is_clause =
            |row: &Row| row.fields.iter().next_back() == Some(b"0") && row.fields.iter().rev().skip(1).all(is_literal);
        self.uncommented().all(is_clause)
            && self.uncommented().any(|row| row.filled().any(|(_, field)| field[0] == b'-'))
    }

    /// Whether each row is a molecule and a name of its own, and some molecule has a branch, a ring or a double bond.
    fn is_smiles(&self) -> bool {
        let is_molecule = |word: &[u8]| {
            let mut outside_brackets = word.split(|byte| b"[]".contains(byte)).step_by(2).flatten();
            word.first().is_some_and(|byte| b"BCNOPSFIcnos[".contains(byte))
                && outside_brackets.all(|byte| b"BCNOPSFIbcnopslr0123456789()=#-/\\.%:".contains(byte))
        };
        const SURE: [&[u8]; 8] = [b"C(C", b"C(O", b"(=O", b"c1c", b"C1C", b"[C@", b"C=C", b"C=O"];
        let is_sure = |word: &[u8]| word.windows(3).any(|run| SURE.contains(&run));
        let rows = &self.rows[usize::from(text::is_one_of(self.rows[0].fields.get(0), &["smiles"]))..];
        let is_unique =
            |row: &Row, at| rows.iter().filter(|other| other.fields.get(at) == row.fields.get(at)).count() == 1;
        let has_name = |row: &Row| row.fields.len() < 2 || (!is_sure(row.fields.get(1)) && is_unique(row, 1));
        rows.iter().all(|row| is_molecule(row.fields.get(0)) && is_unique(row, 0) && has_name(row))
            && rows.iter().any(|row| is_sure(row.fields.get(0)))
    }

    /// Whether the second column has only the interactions that Cytoscape's manual lists.
    fn is_sif(&self) -> bool {
        const TYPES: &[&str] =
            &["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "interacts-with"];
        let mut rows = self.rows.iter().filter(|row| row.fields.len() > 1).peekable();
        rows.peek().is_some() && rows.all(|row| row.fields.len() > 2 && text::is_one_of(row.fields.get(1), TYPES))
    }

    /// What the rows may be, and the format that reads them if there is one.
    fn doubt(&self, numbers: &[Vec<u64>], options: &ReadOptions) -> Option<(&'static str, Option<Format>)> {
        const MATRIX: Option<(&str, Option<Format>)> = Some(("a matrix", Some(Format::Matrix)));
        let bipartite = options.bipartite;
        let rows = self.edges();
        let widths = || rows.iter().map(|row| row.filled().count());
        let (narrowest, widest) = (widths().min()?, widths().max()?);
        let is_numeric = |row: &Row| {
            let is_value = |field: &[u8]| is_number(field) || field.iter().all(|byte| b"0123456789,".contains(byte));
            4 * row.filled().filter(|(_, field)| is_value(field)).count() >= 3 * row.filled().count()
        };
        let is_binary = !numbers.is_empty() && numbers.iter().flatten().all(|&number| number <= 1);
        // Two rows of two read as a matrix are the graph that they are as edges, unless one is a loop.
        let is_binary_table = is_binary
            && (rows.len() > 2
                || (rows.len() == 2
                    && (widest > 3 || (widest == 2 && numbers.iter().any(|row| row.first() == row.last())))));
        let has_corner =
            widest > 3 && rows.iter().enumerate().all(|(place, row)| row.fields.get(0).is_empty() == (place == 0));
        let is_zero = |field| text::decimal(field) == Some(0.0);
        // A row or column may be missing from a matrix that starts with a zero.
        let slack = usize::from(widest > 4 && is_zero(rows[0].fields.get(0)));
        let is_about_square = self.is_whole && rows.len().abs_diff(widest) <= slack;
        let fields = || rows.iter().flat_map(Row::filled);
        let is_sparse = rows.len() > 1 && 2 * fields().filter(|(_, field)| is_zero(field)).count() > fields().count();
        let has_fractional_end = fields().any(|(column, field)| {
            column < 2 && text::decimal(field).is_some_and(|value| value != value as i64 as f64)
        });
        let is_matrix_shaped =
            widest >= 8 || (widest >= 4 && (bipartite || is_about_square || is_sparse || has_fractional_end));
        let has_values = matches!(options.third_column, Some(ThirdColumn::Color | ThirdColumn::Label));
        let has_values = has_values && bipartite && options.format.is_none() && self.first_edge == 0;
        let has_colon =
            |line: &[u8]| line.ends_with(b":") || line.windows(2).any(|pair| matches!(pair, [b':', b' ' | b'\t']));
        if rows.len() > 1 && self.texts.iter().map(trim).skip(self.first_edge).all(has_colon) {
            Some(("adjacency lists, in which names with spaces need quotes and weights are not read", None))
        } else if has_corner || is_binary_table {
            MATRIX
        } else if self.is_headed_lists(numbers, narrowest, widest) {
            Some(("adjacency lists", Some(Format::AdjacencyList)))
        } else if widest >= 3
            && [(0, 0), (0, 1), (1, 0), (1, 1)]
                .iter()
                .any(|&(skip, first)| is_mutual(&numbers[skip.min(numbers.len())..], Some(first)))
        {
            Some(("adjacency lists that leave out their own vertex, as in METIS, which are not supported", None))
        } else if is_matrix_shaped && rows.iter().all(is_numeric) {
            MATRIX
        } else if is_trees(numbers) {
            Some(("the parents or levels of a tree generator", Some(Format::Blocks)))
        } else if widest >= 3 && widths().all(|width| width != 2) && self.has_relation_between() {
            Some(("triples as in SIF; a header with source and target would say which columns are the ends", None))
        } else if has_values && narrowest == widest && rows.iter().all(is_numeric) {
            // With two sides and values, any table of numbers is a matrix as well as it is a list.
            MATRIX
        } else {
            None
        }
    }

    /// Whether each row may be a vertex, which no other row starts with, and then its neighbors.
    fn is_headed_lists(&self, numbers: &[Vec<u64>], narrowest: usize, widest: usize) -> bool {
        let rows = self.edges();
        let row_of = |name: &[u8]| rows.iter().position(|row| row.fields.get(0) == name);
        if widest < 3 || !rows.iter().enumerate().all(|(place, row)| row_of(row.fields.get(0)) == Some(place)) {
            return false;
        }
        let is_closed = rows.iter().all(|row| row.filled().all(|(_, name)| row_of(name).is_some()));
        let is_counted =
            numbers.len() > 1 && numbers.windows(2).all(|pair| pair[0][0].checked_add(1) == Some(pair[1][0]));
        // A weighted cycle has one row for each vertex too, so rows of three must also list each other.
        is_mutual(numbers, None)
            || (widest > 3 && (is_closed || narrowest < widest || (is_counted && !self.is_whole)))
            || (narrowest < widest && (is_closed || narrowest == 1))
    }

    /// Whether the words of the first column come again in the third and never in the second, as in SIF.
    fn has_relation_between(&self) -> bool {
        let is_subject = |name: &[u8]| self.edges().iter().any(|row| row.fields.get(0) == name);
        // Numbers that come again may be weights, unless only the column between has words.
        let is_object = |row: &Row| {
            !is_number(row.fields.get(2)) || (is_number(row.fields.get(0)) && !is_number(row.fields.get(1)))
        };
        self.edges().iter().any(|row| is_object(row) && is_subject(row.fields.get(2)))
            && !self.edges().iter().any(|row| is_subject(row.fields.get(1)))
    }
}

/// Whether a bracket opens in one of the first two fields and closes in a later one.
fn splits_tuple(row: &Row, line: &[u8]) -> bool {
    let count = |field: &[u8], brackets: &[u8]| field.iter().filter(|byte| brackets.contains(byte)).count();
    let opens = |field: &[u8]| field.len() > 1 && count(field, b"([{") > count(field, b")]}");
    let first_open = row.filled().take(2).position(|(_, field)| opens(field));
    !line.contains(&b'"')
        && first_open.is_some_and(|open| row.filled().skip(open + 1).any(|(_, field)| count(field, b")]}") > 0))
}

/// Whether the rows, as lists of neighbors, name each other. The vertex of a row is its first number or, counted
/// from `first`, its place.
fn is_mutual(rows: &[Vec<u64>], first: Option<u64>) -> bool {
    let lists = || {
        rows.iter().zip(0..).map(|(row, place)| first.map_or((row[0], &row[1..]), |first| (first + place, &row[..])))
    };
    let mut answers = 0;
    for (vertex, list) in lists() {
        for (other, other_list) in lists().filter(|(other, _)| list.contains(other)) {
            if other == vertex || !other_list.contains(&vertex) {
                return false;
            }
            answers += 1;
        }
    }
    // In the first rows of a large graph few vertices meet, but in a table of weights the same few come again.
    answers >= 4 && 2 * answers >= rows.len()
}

fn is_listg_title(line: &[u8]) -> bool {
    text::listg_order(line).is_some() || (line.starts_with(b"Graph ") && line.ends_with(b" edges."))
}

/// `listg -eq`: the numbers of vertices and edges, then several edges to a line.
fn is_listg_edges(rows: &[Vec<u64>]) -> bool {
    let [sizes, first, ..] = rows else { return false };
    let &[order, size] = &sizes[..] else { return false };
    let ends = rows[1..].iter().flatten().take(size.saturating_mul(2).try_into().unwrap_or(usize::MAX));
    first.len() >= 4 && rows.iter().all(|row| row.len() % 2 == 0) && size >= first.len() as u64 / 2 && { ends }
        .all(|&end| end <= order)
}

/// Whether the length of each row is what its first numbers, of vertices and edges, make it in one of nauty's texts.
fn is_nauty_text(rows: &[Vec<u64>]) -> bool {
    let lengths: [fn(u64, u64) -> u64; 7] = [
        |_, edges| 2 + 2 * edges,
        |_, edges| 3 + 2 * edges,
        |_, edges| 2 + 3 * edges,
        |_, edges| 3 + 3 * edges,
        |order, edges| 2 + order + 2 * edges,
        |order, _| 1 + order * (order + 1) / 2,
        |rows, columns| 2 + rows * columns,
    ];
    let fits = |length: &fn(u64, u64) -> u64, row: &[u64]| match *row {
        [order @ 1..0x10000, edges @ 0..0x1000_0000, ..] => length(order, edges) == row.len() as u64,
        _ => false,
    };
    rows.iter().any(|row| row.len() > 4) && lengths.iter().any(|length| rows.iter().all(|row| fits(length, row)))
}

/// Whether each row has, for the vertices from 1, an earlier parent or a level.
fn is_trees(rows: &[Vec<u64>]) -> bool {
    let is_tree = |row: &Vec<u64>| row.iter().zip(0..).all(|(&number, place)| number <= place + row[0].min(1));
    !rows.is_empty() && rows.iter().all(|row| row.len() >= 4 && row[0] <= 1 && row[1] == row[0] + 1 && is_tree(row))
}

/// The order, then for each vertex its degree and neighbors, perhaps after a label and with labels.
fn is_lad(rows: &[Vec<u64>]) -> bool {
    let [first, lists @ ..] = rows else { return false };
    let counts = |place: usize, each: u64| {
        lists.iter().all(|row| {
            row.get(place).is_some_and(|degree| degree.saturating_mul(each) == (row.len() - place - 1) as u64)
        })
    };
    first.len() == 1 && (1..=first[0]).contains(&(lists.len() as u64)) && (counts(0, 1) || counts(1, 1) || counts(1, 2))
}

/// The numbers of vertices, edges and colors, where each color but the first starts, then the edges.
fn is_saucy(rows: &[Vec<u64>], is_whole: bool) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let &[order, size, colors] = &first[..] else { return false };
    let found = rest.iter().map(|row| row.len() as u64).sum::<u64>();
    let fits = |expected: u64| found == expected || (found < expected && !is_whole);
    let is_pairs = rest.iter().skip_while(|row| row.len() != 2).all(|row| row.len() == 2);
    let is_saucy = (1..=order).contains(&colors) && fits(size.saturating_mul(2).saturating_add(colors - 1));
    let is_market = order == size && fits(colors.saturating_mul(2));
    let has_pair = rest.iter().any(|row| row.len() == 2);
    has_pair && is_pairs && rest.iter().flatten().all(|&vertex| vertex <= order) && (is_saucy || is_market)
}
