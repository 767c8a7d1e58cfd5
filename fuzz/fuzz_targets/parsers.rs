//! No text makes a reader panic, a stream reads like a slice, and what was read can be written and read again.
#![no_main]

use std::io::{self, Read};

use isotrace::{
    Graph, SmallGraph,
    format::{Diagnostic, Format, ReadOptions, Reader, Record, ThirdColumn},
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
fn graphs(records: impl Iterator<Item = Result<Record, Diagnostic>>) -> Vec<Result<Graph, String>> {
    let message = |error: Diagnostic| {
        assert_ne!(error.to_string(), "");
        format!("{}: {}", error.line(), error.cause())
    };
    records.map(|record| record.map(Record::into_graph).map_err(message)).collect()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[format, flags], text| {
        let mut options =
            ReadOptions::default().max_vertices(300).directed(flags & 1 != 0).parallel_edges(flags & 2 != 0);
        if let Some(&format) = Format::ALL.get(usize::from(format % 16)) {
            options = if flags & 4 == 0 { options.format(format) } else { options.hint(format) };
        }
        if flags & 8 != 0 {
            options = options.third_column(if flags & 16 == 0 { ThirdColumn::Color } else { ThirdColumn::Ignore });
        }
        if flags & 32 != 0 {
            options = options.header(flags & 64 != 0);
        }
        let read = graphs(Reader::from_bytes(text, options.clone()));
        assert_eq!(read, graphs(Reader::new(Trickle(text), options)));
        for graph in read.iter().flatten().take(2) {
            laws::text_round_trips(graph, Format::ALL[usize::from(format / 16) % Format::ALL.len()]);
        }

        let line = text.trim_ascii_end();
        if let Ok(small) = SmallGraph::<64>::from_graph6(line) {
            let general = graphs(Reader::from_bytes(line, ReadOptions::default().format(Format::Graph6)));
            assert_eq!(general, [Ok(Graph::try_from(&small)?)]);
            assert_eq!(SmallGraph::<16>::from_graph6(line).is_ok(), small.vertex_count() <= 16);
        }
        Ok(())
    });
});
