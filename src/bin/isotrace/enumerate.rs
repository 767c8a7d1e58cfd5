//! `isotrace enumerate`

use std::{
    io::{self, IsTerminal},
    num::NonZeroUsize,
    ops::RangeInclusive,
    sync::{
        Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use clap::Args;
use indicatif::HumanCount;
use isotrace::{
    enumerate::{Enumeration, Graphs, Parts},
    format::Format,
};

use crate::{
    arguments::Shard,
    failure::Failure,
    outlet::{Outlet, Output},
    pool::{self, lock},
    progress, report, small,
};

/// Parts are uneven, so each thread needs many for all to end together.
const PARTS_PER_THREAD: usize = 256;
/// How many graphs a thread finds before it passes them on.
const CHUNK_GRAPHS: u64 = 1 << 12;

static PARTS_DONE: AtomicUsize = AtomicUsize::new(0);

#[derive(Args)]
#[command(after_help = "\
The graphs and their order do not depend on the number of threads. A range is A:B, A:, :B or one number.

Examples:
  isotrace enumerate 8 --connected > connected8.g6
  isotrace enumerate 14 --connected --degree 3 --count
  isotrace enumerate 12 --triangle-free --shard \"$SLURM_ARRAY_TASK_ID/100\"")]
pub struct Enumerate {
    /// The number of vertices, up to 64
    #[arg(value_name = "N", value_parser = clap::value_parser!(u8).range(..=small::MAX_ORDER as i64))]
    order: u8,
    /// Only connected graphs
    #[arg(long)]
    connected: bool,
    /// Only graphs with so many edges
    #[arg(long, value_name = "A:B", value_parser = range)]
    edges: Option<RangeInclusive<usize>>,
    /// Only graphs whose degrees are all in this range
    #[arg(long, value_name = "A:B", value_parser = range)]
    degree: Option<RangeInclusive<usize>>,
    /// Only graphs with no cycle of length 3
    #[arg(long)]
    triangle_free: bool,
    /// Only graphs with no cycle of length 4
    #[arg(long)]
    square_free: bool,
    /// Only bipartite graphs
    #[arg(long)]
    bipartite: bool,
    /// Print only how many graphs there are
    #[arg(long)]
    count: bool,
    /// Do only part I of N of the work; I runs from 1 to N, or from 0 to N-1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// The most threads to use [default: all cores]
    #[arg(long, short = 'j', value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
}

fn range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (least, most) = text.split_once(':').unwrap_or((text, text));
    let bound = |word: &str, open| if word.is_empty() && !text.is_empty() { Some(open) } else { word.parse().ok() };
    match bound(least, 0).zip(bound(most, usize::MAX)) {
        Some((least, most)) if least <= most => Ok(least..=most),
        Some(_) => Err("the lower bound is above the upper"),
        None => Err("expected a range such as 3:5, 3: or :5, or one number"),
    }
}

impl Enumerate {
    pub fn run(self) -> Result<(), Failure> {
        let any = || 0..=usize::MAX;
        let job = Enumeration::new(self.order.into())
            .connected(self.connected)
            .edges(self.edges.clone().unwrap_or_else(any))
            .degree(self.degree.clone().unwrap_or_else(any))
            .triangle_free(self.triangle_free)
            .square_free(self.square_free)
            .bipartite(self.bipartite);
        let job = self.shard.map_or(job, |shard| job.shard(shard.residue as _, shard.count as _));
        match self.order {
            ..=16 => self.list(job.graphs::<16>()?),
            17..=32 => self.list(job.graphs::<32>()?),
            _ => self.list(job.graphs::<{ small::MAX_ORDER }>()?),
        }
        if self.count { report::print(format!("{}\n", report::graphs_done()).as_bytes()) } else { Ok(()) }
    }

    /// Each thread in turn takes a part of the search. The outlet puts their graphs back in order.
    fn list<const N: usize>(&self, graphs: Graphs<N>) {
        let threads = pool::start(self.threads.map(NonZeroUsize::get));
        let is_watched = !self.quiet && io::stderr().is_terminal();
        let parts = graphs.parts(if threads > 1 || is_watched { PARTS_PER_THREAD * threads } else { 1 });
        if is_watched {
            follow(parts.clone());
        }
        let (queue, mut print) = (Mutex::new((0..).zip(parts)), report::print);
        let outlet = Outlet::new(&mut print);
        let work = || {
            let (mut out, take) = (Output::new(&outlet), || lock(&queue).next());
            while let Some((number, part)) = take() {
                out.batch = number;
                let result = self.write(part, &mut out);
                out.finish(result);
                PARTS_DONE.fetch_add(1, Relaxed);
            }
        };
        if threads == 1 {
            return work();
        }
        rayon::in_place_scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| work()));
            work();
        });
    }

    fn write<const N: usize>(&self, part: Graphs<N>, out: &mut Output) -> Result<(), Failure> {
        for graph in part {
            if !self.count {
                graph.append_uncolored_line(Format::Graph6, &mut out.text.bytes)?;
                out.commit();
            }
            out.notes.tally.graphs += 1;
            if out.notes.tally.graphs == CHUNK_GRAPHS {
                out.flush();
            }
        }
        Ok(())
    }
}

/// Starts the progress line. Only a job that lasts long enough to show it pays for counting the parts.
fn follow<const N: usize>(mut parts: Parts<N>) {
    let mut total = None;
    progress::start(move || {
        let total = *total.get_or_insert_with(|| parts.by_ref().count());
        format!("{} graphs, {} of {total} parts done", HumanCount(report::graphs_done()), PARTS_DONE.load(Relaxed))
    });
}
