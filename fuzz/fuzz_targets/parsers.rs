//! No text makes a reader panic, a stream reads like a slice, and what was read can be written and read again.
#![no_main]

use std::io::{self, Read};

use isotrace::{
    Graph, Labels, SmallGraph,
    format::{Diagnostic, Format, Names, ReadOptions, Reader, Record, ThirdColumn, Unpacker, VertexTable, Writer},
};
use isotrace_fuzz::{laws, run};

/// Gives a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(3).read(buffer)
    }
}

/// The graphs, and the message that may end them.
fn graphs(records: impl Iterator<Item = Result<Record, Diagnostic>>) -> Vec<Result<(Graph, Labels), String>> {
    let message = |error: Diagnostic| {
        assert_ne!(error.to_string(), "");
        format!("{}: {}", error.line(), error.cause())
    };
    records
        .map(|record| record.map(|record| (record.graph().clone(), record.labels().clone())).map_err(message))
        .collect()
}

fn options(format: u8, flags: u8, more: u8) -> ReadOptions {
    let mut options = ReadOptions::default().max_vertices(300).max_unpacked_bytes(1 << 12);
    options = options.directed(flags & 1 != 0).parallel_edges(flags & 2 != 0).bipartite(flags & 128 != 0);
    options = options.undirected(more & 64 != 0);
    if let Some(&format) = Format::READ.get(usize::from(format % 16)).filter(|_| format % 16 < 15 || more & 32 != 0) {
        options = if flags & 4 == 0 { options.format(format) } else { options.hint(format) };
    }
    if let Some(&meaning) =
        [ThirdColumn::Color, ThirdColumn::Label, ThirdColumn::Ignore].get(usize::from(flags >> 3 & 3).wrapping_sub(1))
    {
        options = options.third_column(meaning);
    }
    if flags & 32 != 0 {
        options = options.header(flags & 64 != 0);
    }
    let names = |count: u8| ["k", "w"].into_iter().take(usize::from(count % 4)).map(String::from).collect();
    options.vertex_labels(names(more)).edge_labels(names(more >> 2))
}

/// What is written is recognized, and comes back with its labels. An edge list turns numbers into text.
fn comes_back(graph: &Graph, labels: &Labels, format: Format) {
    let mut text = Vec::new();
    if Writer::new(format).bipartite(true).write_labeled(graph, labels, &Names::numbered(0), &mut text).is_err() {
        return;
    }
    let meaning = if labels.is_empty() { ThirdColumn::Color } else { ThirdColumn::Label };
    let read = graphs(Reader::from_bytes(&text, ReadOptions::default().third_column(meaning)));
    // Rows and columns come back apart, so the vertices keep their order only if they were so.
    let has_moved =
        !graph.colors().is_sorted() && !matches!(format, Format::Dimacs | Format::Dreadnaut | Format::GraphMl);
    if has_moved
        || format == Format::Digraph6
        || (!labels.is_empty() && matches!(format, Format::EdgeList | Format::Csv))
    {
        assert!(matches!(&read[..], [Ok((again, _))] if again.vertex_count() == graph.vertex_count()), "{read:?}");
    } else {
        assert_eq!(read, [Ok((graph.clone(), labels.clone()))], "{}", text.escape_ascii());
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[format, flags, more], packed| {
        let (mut options, mut unpacked) = (options(format, flags, more), Vec::new());
        if let Err(error) = Unpacker::new(packed, &options).read_to_end(&mut unpacked) {
            assert_ne!(error.to_string(), "");
        }
        let mut text = &unpacked[..];
        // A table of vertices may come first, up to a form feed.
        if let Some(end) = text.iter().position(|&byte| byte == 0x0c).filter(|_| more & 16 != 0) {
            options = VertexTable::from_bytes(&text[..end]).into_iter().fold(options, ReadOptions::vertex_table);
            text = &text[end + 1..];
        }
        let read = graphs(Reader::from_bytes(text, options.clone()));
        assert_eq!(read, graphs(Reader::new(Trickle(text), options)));
        for (graph, labels) in read.iter().flatten().take(2) {
            let format = Format::WRITTEN[usize::from(format / 16) % Format::WRITTEN.len()];
            laws::text_round_trips(graph, format);
            comes_back(graph, labels, format);
            comes_back(graph, labels, Format::Blocks);
        }

        let line = text.trim_ascii_end();
        if let Ok(small) = SmallGraph::<64>::from_graph6(line) {
            let general = graphs(Reader::from_bytes(line, ReadOptions::default().format(Format::Graph6)));
            assert_eq!(general, [Ok((Graph::try_from(&small)?, Labels::default()))]);
            assert_eq!(SmallGraph::<16>::from_graph6(line).is_ok(), small.vertex_count() <= 16);
        }
        Ok(())
    });
});
