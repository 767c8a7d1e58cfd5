//! Runs a command over every graph of the input, on one thread or many, and keeps the results in order.

use std::{
    collections::{BTreeMap, VecDeque},
    mem,
    sync::{Condvar, Mutex, PoisonError},
    time::{Duration, Instant},
};

use isotrace::format::{ReadOptions, Record};

use crate::{
    arguments::Common,
    engine::Engine,
    failure::Failure,
    input::{Batch, Content, Input, Item, label},
    pool::{self, lock},
    report::{self, Notes},
};

/// A batch should take about this long: enough to hide locks and system calls, little enough to share the work.
const BATCH_TIME: Duration = Duration::from_millis(2);
const MAX_BATCH_BYTES: usize = 1 << 16;
/// Threads pause when this much output is waiting behind a slow graph.
const MAX_WAITING_BYTES: usize = 32 << 20;

/// What a command does with each graph. Each thread has its own copy.
pub trait Job: Clone + Send {
    /// Whether a graph's result depends on the graphs before it, so that one copy must see them all.
    const SEQUENTIAL: bool = false;

    /// Appends the result for one graph.
    fn graph(&mut self, item: &Item, engine: &mut Engine, out: &mut Vec<u8>) -> Result<(), Failure>;

    /// May append, as [`graph`](Self::graph) would, the results for the [`plain`](crate::plain) lines that `text` starts
    /// with. Moves `text` past them and returns their number.
    fn plain_lines(&mut self, _text: &mut &[u8], _out: &mut Vec<u8>) -> u64 {
        0
    }
}

/// Prints the results of a job.
pub fn print(common: &Common, job: impl Job) -> Result<(), Failure> {
    run(common, job, report::print)
}

/// Hands the results of a job to `sink`, in input order and whole graphs at a time, up to the first failure.
pub fn run<J: Job>(
    common: &Common,
    job: J,
    mut sink: impl FnMut(&[u8]) -> Result<(), Failure> + Send,
) -> Result<(), Failure> {
    report::start(common);
    let mut input = Input::new(common);
    let mut worker = Worker::new(common, job);
    let (started, mut threads) = (Instant::now(), J::SEQUENTIAL.then_some(1));

    // Work in place, straight from the reader's buffer, until more threads promise to pay for their start.
    let batch = loop {
        let step = input.next(worker.batch_bytes, |batch| {
            let is_light = batch.starts_small() && started.elapsed() < BATCH_TIME;
            if !is_light && *threads.get_or_insert_with(|| pool::start(common.threads())) > 1 {
                return Some(batch.into_owned());
            }
            worker.process(batch);
            None
        });
        match step {
            None => return Ok(()),
            Some(None) => worker.output.deliver(&mut sink)?,
            Some(Some(batch)) => break batch,
        }
    };
    let threads = threads.unwrap_or(1);

    // The very first batch is one graph. If no other follows, the threads go to the search within it.
    let mut ahead = VecDeque::from([batch]);
    if ahead[0].first && !ahead[0].starts_small() {
        ahead.extend(input.next(1, |batch| batch.into_owned()));
        if ahead.len() == 1 {
            worker.engine = Engine::new(common, threads);
            ahead.into_iter().for_each(|batch| worker.process(batch));
            return worker.output.deliver(&mut sink);
        }
    }
    let shared = Shared {
        queue: Mutex::new(Queue { input, ahead, taken: 0 }),
        order: Mutex::new(Order { sink, delivered: 0, waiting: BTreeMap::new(), waiting_bytes: 0 }),
        drained: Condvar::new(),
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..threads {
            let (job, shared) = (worker.job.clone(), &shared);
            scope.spawn(move |_| shared.work(Worker::new(common, job)));
        }
        shared.work(worker);
    });
    Ok(())
}

/// The results of one batch.
#[derive(Default)]
struct Output {
    text: Vec<u8>,
    notes: Notes,
    failure: Option<Failure>,
}

impl Output {
    /// Passes everything on, and is empty again.
    fn deliver(&mut self, sink: &mut impl FnMut(&[u8]) -> Result<(), Failure>) -> Result<(), Failure> {
        report::note(&mem::take(&mut self.notes));
        sink(&self.text)?;
        self.text.clear();
        self.failure.take().map_or(Ok(()), Err)
    }

    fn bytes(&self) -> usize {
        self.text.capacity() + size_of::<Self>()
    }
}

struct Worker<'a, J> {
    common: &'a Common,
    options: ReadOptions,
    job: J,
    engine: Engine,
    output: Output,
    /// How much input to take next. It starts at one graph, since that one may take hours.
    batch_bytes: usize,
}

impl<'a, J: Job> Worker<'a, J> {
    fn new(common: &'a Common, job: J) -> Self {
        let (options, engine) = (common.read_options(), Engine::new(common, 1));
        Self { common, options, job, engine, output: Output::default(), batch_bytes: 1 }
    }

    fn process(&mut self, batch: Batch) {
        let start = Instant::now();
        self.output.failure = self.solve(batch).err();
        self.output.notes = mem::take(&mut self.engine.notes);
        let room = BATCH_TIME.div_duration_f64(start.elapsed()).min(8.0);
        self.batch_bytes = ((self.batch_bytes as f64 * room) as usize).clamp(1, MAX_BATCH_BYTES);
    }

    fn solve(&mut self, Batch { path, mut first, content }: Batch) -> Result<(), Failure> {
        match content {
            Content::Records(records, failure) => {
                records.into_iter().try_for_each(|record| self.solve_one(path, record, mem::take(&mut first)))?;
                failure.map_or(Ok(()), Err)
            }
            Content::Lines(mut number, text) => {
                let (mut text, is_plain) = (&text[..], self.common.is_plain());
                loop {
                    let count = if is_plain { self.job.plain_lines(&mut text, &mut self.output.text) } else { 0 };
                    self.engine.notes.tally.graphs += count;
                    number += count;
                    first &= count == 0;
                    let Some(end) = memchr::memchr(b'\n', text) else { return Ok(()) };
                    let record = Record::from_line(&text[..end], number, &self.options);
                    if let Some(record) = record.map_err(|error| Failure::in_file(&label(path), &error))? {
                        self.solve_one(path, record, mem::take(&mut first))?;
                    }
                    (text, number) = (&text[end + 1..], number + 1);
                }
            }
        }
    }

    fn solve_one(&mut self, path: &std::path::Path, record: Record, first: bool) -> Result<(), Failure> {
        let item = Item::new(path, record, first, &self.common.reading, &mut self.engine.notes)?;
        let start = self.output.text.len();
        let result = self.job.graph(&item, &mut self.engine, &mut self.output.text);
        self.engine.count();
        if result.is_ok() {
            self.engine.notes.tally.graphs += 1;
        } else {
            self.output.text.truncate(start);
        }
        result.map_err(|failure| failure.at(&item))
    }
}

/// Each thread in turn reads a batch, solves it, and delivers whatever is then next in order.
struct Shared<'a, S> {
    queue: Mutex<Queue<'a>>,
    order: Mutex<Order<S>>,
    drained: Condvar,
}

struct Queue<'a> {
    input: Input<'a>,
    ahead: VecDeque<Batch<'a, 'static>>,
    taken: u64,
}

struct Order<S> {
    sink: S,
    delivered: u64,
    waiting: BTreeMap<u64, Output>,
    waiting_bytes: usize,
}

impl<'a, S: FnMut(&[u8]) -> Result<(), Failure>> Shared<'a, S> {
    fn work(&self, mut worker: Worker<impl Job>) {
        while let Some((number, batch)) = self.take(worker.batch_bytes) {
            worker.process(batch);
            let mut guard = lock(&self.order);
            let order = &mut *guard;
            order.waiting_bytes += worker.output.bytes();
            order.waiting.insert(number, mem::take(&mut worker.output));
            while let Some(mut output) = order.waiting.remove(&order.delivered) {
                order.waiting_bytes -= output.bytes();
                if let Err(failure) = output.deliver(&mut order.sink) {
                    // The other threads may be deep in a later graph, or waiting on a pipe.
                    report::exit(Err(failure));
                }
                order.delivered += 1;
                worker.output = output;
            }
            // The batch that is next in order is with a thread that is not waiting here.
            self.drained.notify_all();
            let guard = self.drained.wait_while(guard, |order| order.waiting_bytes > MAX_WAITING_BYTES);
            drop(guard.unwrap_or_else(PoisonError::into_inner));
        }
    }

    fn take(&self, bytes: usize) -> Option<(u64, Batch<'a, 'static>)> {
        let queue = &mut *lock(&self.queue);
        let batch = queue.ahead.pop_front().or_else(|| queue.input.next(bytes, |batch| batch.into_owned()))?;
        queue.taken += 1;
        Some((queue.taken - 1, batch))
    }
}
