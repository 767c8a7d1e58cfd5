//! Runs a command over every graph of the input, on one thread or many.

use std::{collections::VecDeque, sync::Mutex, time::Instant};

use crate::{
    arguments::Common,
    engine::Engine,
    failure::Failure,
    input::{Batch, Input},
    outlet::{Outlet, Sink},
    pool::{self, lock},
    report,
    worker::{BATCH_TIME, Job, Worker},
};

/// Prints the results of a job.
pub fn print(common: &Common, job: impl Job) -> Result<(), Failure> {
    run(common, job, &mut report::print);
    Ok(())
}

/// Hands the results of a job to `sink` in input order. The first failure ends the process.
pub fn run<J: Job>(common: &Common, job: J, sink: Sink) {
    report::start(common);
    let outlet = Outlet::new(&mut *sink);
    let (mut input, mut worker) = (Input::new(common), Worker::new(common, job.clone(), &outlet));
    let (started, mut threads, mut taken) = (Instant::now(), J::SEQUENTIAL.then_some(1), 0);

    // Work in place, straight from the reader's buffer, until more threads promise to pay for their start.
    let batch = loop {
        let step = input.next(worker.batch_bytes, |batch| {
            let is_light = batch.starts_small() && started.elapsed() < BATCH_TIME;
            if !is_light && *threads.get_or_insert_with(|| pool::start(common.threads())) > 1 {
                return Some(batch.into_owned());
            }
            worker.process(taken, batch);
            None
        });
        match step {
            None => return,
            Some(None) => taken += 1,
            Some(Some(batch)) => break batch,
        }
    };
    let threads = threads.unwrap_or(1);

    // The very first batch is one graph. If no other follows, the threads go to the search within it.
    let mut ahead = VecDeque::from([batch]);
    if ahead[0].first && !ahead[0].starts_small() {
        ahead.extend(input.next(1, |batch| batch.into_owned()));
        if ahead.len() == 1 {
            worker.engine = Engine::new(common, job.work(), threads);
            return ahead.into_iter().for_each(|batch| worker.process(taken, batch));
        }
    }
    let queue = Mutex::new(Queue { input, ahead, taken });
    rayon::in_place_scope(|scope| {
        for _ in 1..threads {
            let (job, queue, outlet) = (job.clone(), &queue, &outlet);
            scope.spawn(move |_| work(queue, Worker::new(common, job, outlet)));
        }
        work(&queue, worker);
    });
}

struct Queue<'a> {
    input: Input<'a>,
    ahead: VecDeque<Batch<'a, 'static>>,
    taken: u64,
}

/// Each thread in turn reads a batch, and solves it.
fn work(queue: &Mutex<Queue>, mut worker: Worker<impl Job>) {
    let take = |bytes| {
        let queue = &mut *lock(queue);
        let batch = queue.ahead.pop_front().or_else(|| queue.input.next(bytes, |batch| batch.into_owned()))?;
        queue.taken += 1;
        Some((queue.taken - 1, batch))
    };
    while let Some((number, batch)) = take(worker.batch_bytes) {
        worker.process(number, batch);
    }
}
