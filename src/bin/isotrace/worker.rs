//! Takes each graph of a batch from the input buffer, through a command, to the output buffer.

use std::{
    mem,
    path::Path,
    time::{Duration, Instant},
};

use isotrace::{
    Labels, Scheme, SmallGraph,
    format::{Names, ReadOptions, Record},
};

use crate::{
    any_graph::AnyGraph,
    arguments::Common,
    engine::{Engine, Work},
    failure::Failure,
    input::{Batch, Content, label},
    item::{self, Item, Parsed, Place},
    memory,
    outlet::{Outlet, Output},
    small,
};

/// A batch should take about this long: enough to hide locks and system calls, little enough to share the work.
pub const BATCH_TIME: Duration = Duration::from_millis(2);
const MAX_BATCH_BYTES: usize = 1 << 16;
/// Up to this many vertices and edges, all that follows the search is over in a few milliseconds.
const MAX_LIGHT_SIZE: usize = 4096;

/// What a command does with each graph. Each thread has its own copy.
pub trait Job: Clone + Send {
    /// Whether a graph's result depends on the graphs before it, so that one copy must see them all.
    const SEQUENTIAL: bool = false;

    fn work(&self) -> Work;

    /// Appends the result for one graph.
    fn graph(&mut self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure>;
}

pub struct Worker<'a, J> {
    pub engine: Engine,
    /// How much input to take next. It starts at one graph, since that one may take hours.
    pub batch_bytes: usize,
    common: &'a Common,
    options: ReadOptions,
    job: J,
    output: Output<'a>,
    /// Whether the flags let a small graph on one line be held as bit rows.
    takes_rows: bool,
    /// Whether even a small graph needs a watchdog.
    watches_all: bool,
    /// What a graph on one line has, and the `--colors` of the last small one.
    names: Names,
    labels: Labels,
    colors: Vec<u32>,
}

impl<'a, J: Job> Worker<'a, J> {
    pub fn new(common: &'a Common, job: J, outlet: &'a Outlet<'a>) -> Self {
        Self {
            engine: Engine::new(common, job.work(), 1),
            batch_bytes: 1,
            common,
            options: common.read_options(),
            output: Output::new(outlet),
            takes_rows: common.reading.keeps_lines() && !matches!(common.scheme, Scheme::OneDim | Scheme::TwoDim),
            watches_all: job.work() == Work::ManyCalls && common.timeout.is_some(),
            job,
            names: Names::numbered(0),
            labels: Labels::default(),
            colors: Vec::new(),
        }
    }

    pub fn process(&mut self, number: u64, batch: Batch) {
        let start = Instant::now();
        self.output.batch = number;
        let result = self.solve(batch);
        let room = BATCH_TIME.div_duration_f64(start.elapsed()).min(8.0);
        self.batch_bytes = ((self.batch_bytes as f64 * room) as usize).clamp(1, MAX_BATCH_BYTES);
        self.output.notes.tally = mem::take(&mut self.engine.tally);
        self.output.finish(result);
    }

    fn solve(&mut self, Batch { path, mut first, content }: Batch) -> Result<(), Failure> {
        match content {
            Content::Records(records, failure) => {
                records.into_iter().try_for_each(|record| self.solve_record(path, record, mem::take(&mut first)))?;
                failure.map_or(Ok(()), Err)
            }
            Content::Lines(number, text) => {
                let (mut place, mut start) = (Place { path, line: number, first }, 0);
                for end in memchr::memchr_iter(b'\n', &text) {
                    let line = &text[start..end];
                    let solved = match small::order(line).filter(|_| self.takes_rows) {
                        Some(0..=16) => self.solve_rows::<16>(line, place)?,
                        Some(17..=32) => self.solve_rows::<32>(line, place)?,
                        Some(_) => self.solve_rows::<{ small::MAX_ORDER }>(line, place)?,
                        None => false,
                    };
                    place.first &= !(solved || self.solve_line(line, place)?);
                    (place.line, start) = (place.line + 1, end + 1);
                }
                Ok(())
            }
        }
    }

    /// Tells whether bit rows could hold the line.
    #[inline]
    fn solve_rows<const N: usize>(&mut self, line: &[u8], place: Place) -> Result<bool, Failure> {
        let Ok(graph) = &mut SmallGraph::<N>::from_line(line, &self.options) else { return Ok(false) };
        let coloring = self.common.reading.colors.as_ref();
        if let Some(coloring) = coloring {
            if self.colors.len() != graph.vertex_count() {
                self.colors = coloring.colors(graph.vertex_count());
            }
            self.colors.iter().enumerate().try_for_each(|(vertex, &color)| graph.set_color(vertex, color))?;
        }
        let (format, is_recolored) = (small::format(line), coloring.is_some());
        let item =
            Item { place, format, graph, is_recolored, names: &self.names, labels: &self.labels, structure: None };
        let watched = self.watches_all.then_some(self.common.timeout);
        run(&mut self.job, &item, watched, &mut self.engine, &mut self.output).map(|()| true)
    }

    /// Tells whether the line has a graph.
    fn solve_line(&mut self, line: &[u8], Place { path, line: number, first }: Place) -> Result<bool, Failure> {
        match Record::from_line(line, number, &self.options).map_err(|error| Failure::in_file(&label(path), &error))? {
            Some(record) => self.solve_record(path, record, first).map(|()| true),
            None => Ok(false),
        }
    }

    fn solve_record(&mut self, path: &Path, record: Record, first: bool) -> Result<(), Failure> {
        self.output.notes.warnings.extend(item::warnings(path, &record));
        let parsed = Parsed::new(path, record, first, &self.common.reading)?;
        let item = parsed.item();
        let is_heavy = item.graph.vertex_count() + item.graph.edge_count() > MAX_LIGHT_SIZE;
        let watched = (is_heavy || self.watches_all).then_some(self.common.timeout);
        run(&mut self.job, &item, watched, &mut self.engine, &mut self.output)
    }
}

/// Runs the job on one graph, under a watchdog if `watched` gives its timeout.
#[inline]
fn run(
    job: &mut impl Job,
    item: &Item<impl AnyGraph>,
    watched: Option<Option<Duration>>,
    engine: &mut Engine,
    output: &mut Output,
) -> Result<(), Failure> {
    let result = memory::at(&item.place, || match watched {
        None => job.graph(item, engine, output),
        Some(timeout) => {
            output.notes.tally = mem::take(&mut engine.tally);
            output.within(timeout, item.place, |output| job.graph(item, engine, output))
        }
    });
    engine.count();
    result.map_err(|failure| failure.at(item.place))?;
    engine.tally.graphs += 1;
    output.commit();
    Ok(())
}
