//! Passes results on in input order, whichever thread finds them, up to the first failure.

use std::{
    collections::BTreeMap,
    mem,
    sync::{Condvar, Mutex, PoisonError, mpsc},
    thread,
    time::{Duration, Instant},
};

use isotrace::Error;

use crate::{
    failure::Failure,
    item::Place,
    pool::lock,
    report::{self, Notes},
    text::Text,
};

/// Threads pause when this much output is waiting behind a slow graph.
const MAX_WAITING_BYTES: usize = 32 << 20;
/// A watchdog waits this much longer than the timeout, since a solver that stops by itself keeps its figures.
const GRACE: Duration = Duration::from_millis(50);

/// Takes the results of whole graphs.
pub type Sink<'a> = &'a mut (dyn FnMut(&[u8]) -> Result<(), Failure> + Send);

/// Consecutive results of one batch.
#[derive(Default)]
struct Piece {
    text: Text,
    notes: Notes,
    failure: Option<Failure>,
    ends_batch: bool,
}

impl Piece {
    fn bytes(&self) -> usize {
        self.text.bytes.capacity() + size_of::<Self>()
    }
}

pub struct Outlet<'a> {
    order: Mutex<Order<'a>>,
    drained: Condvar,
}

struct Order<'a> {
    sink: Sink<'a>,
    /// The batch whose turn it is. Only later ones have pieces waiting.
    current: u64,
    waiting: BTreeMap<u64, Vec<Piece>>,
    waiting_bytes: usize,
}

impl<'a> Outlet<'a> {
    pub fn new(sink: Sink<'a>) -> Self {
        let order = Order { sink, current: 0, waiting: BTreeMap::new(), waiting_bytes: 0 };
        Self { order: Mutex::new(order), drained: Condvar::new() }
    }

    /// Takes a piece, and returns an empty buffer for the next.
    fn publish(&self, batch: u64, piece: Piece) -> Text {
        let mut order = lock(&self.order);
        if batch != order.current {
            order.waiting_bytes += piece.bytes();
            order.waiting.entry(batch).or_default().push(piece);
            // The thread that has the current batch never waits here.
            let is_full = |order: &mut Order| order.current < batch && order.waiting_bytes > MAX_WAITING_BYTES;
            drop(self.drained.wait_while(order, is_full).unwrap_or_else(PoisonError::into_inner));
            return Text::default();
        }
        let (buffer, order) = (order.deliver(piece), &mut *order);
        if !order.waiting.is_empty() {
            while let Some(pieces) = order.waiting.remove(&order.current) {
                for piece in pieces {
                    order.waiting_bytes -= piece.bytes();
                    order.deliver(piece);
                }
            }
            self.drained.notify_all();
        }
        buffer
    }
}

impl Order<'_> {
    fn deliver(&mut self, Piece { mut text, notes, failure, ends_batch }: Piece) -> Text {
        report::note(&notes);
        if let Some(failure) = (self.sink)(&text.bytes).err().or(failure) {
            // The other threads may be deep in a later graph, or waiting on a pipe.
            report::exit(Err(failure));
        }
        self.current += u64::from(ends_batch);
        text.bytes.clear();
        text
    }
}

/// One thread's end of the outlet.
pub struct Output<'a> {
    pub text: Text,
    pub notes: Notes,
    /// The number of the batch at hand.
    pub batch: u64,
    /// How much of the text a failure leaves standing.
    whole: usize,
    outlet: &'a Outlet<'a>,
}

impl<'a> Output<'a> {
    pub fn new(outlet: &'a Outlet<'a>) -> Self {
        Self { text: Text::default(), notes: Notes::default(), batch: 0, whole: 0, outlet }
    }

    /// Marks the text so far as whole results.
    #[inline]
    pub fn commit(&mut self) {
        self.whole = self.text.bytes.len();
    }

    /// Passes on the text so far.
    pub fn flush(&mut self) {
        self.publish(None, false);
    }

    /// Ends the batch. A failure ends the process, once all results before it are out.
    pub fn finish(&mut self, result: Result<(), Failure>) {
        self.text.bytes.truncate(self.whole);
        self.publish(result.err(), true);
    }

    fn publish(&mut self, failure: Option<Failure>, ends_batch: bool) {
        let piece = Piece { text: mem::take(&mut self.text), notes: mem::take(&mut self.notes), failure, ends_batch };
        (self.text, self.whole) = (self.outlet.publish(self.batch, piece), 0);
    }

    /// Does the work on one graph under a watchdog, which fails in its place at the timeout. That bounds what has no
    /// meter: big integers, checks, writing. The results so far are passed on first, since the work may never return.
    pub fn within<T>(
        &mut self,
        timeout: Option<Duration>,
        place: Place,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        self.flush();
        let Some(timeout) = timeout else { return work(self) };
        let (outlet, batch, start) = (self.outlet, self.batch, Instant::now());
        thread::scope(|scope| {
            let (_working, ended) = mpsc::channel::<()>();
            let watchdog = move || {
                if ended.recv_timeout(timeout.saturating_add(GRACE)) == Err(mpsc::RecvTimeoutError::Timeout) {
                    let failure = Some(Failure::from(Error::TimedOut).at(place));
                    outlet.publish(batch, Piece { failure, ..Piece::default() });
                }
            };
            thread::Builder::new().spawn_scoped(scope, watchdog).map_err(|_| Error::OutOfMemory)?;
            let result = work(self)?;
            if start.elapsed() < timeout { Ok(result) } else { Err(Error::TimedOut.into()) }
        })
    }
}
