//! Counts a solver's bytes and work, and ends the run at a limit.
//!
//! Every vector of a solver grows through the meter and never shrinks, so `used` is the sum of their capacities.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Error, Options, Result, Stats};

/// The work between two looks at the clock and the cancel hook: about a millisecond where each unit misses the cache.
const POLL_INTERVAL: u64 = 1 << 14;

/// A pass over more items than this is made in blocks, so that the run can end between them.
/// A microcontroller has no memory for many blocks, and no flash to spare for the loops.
pub(crate) const BLOCK: usize =
    if cfg!(all(target_os = "none", target_pointer_width = "32")) { usize::MAX } else { 1 << 13 };

/// The meter as the solver passes it around. Its cancel hook may borrow for `'hook`.
pub(crate) type Meter<'hook> = MeterWith<dyn FnMut(&Stats) -> bool + 'hook>;

/// A meter with no hook. A reference to it coerces to a [`Meter`].
pub(crate) type PlainMeter = MeterWith<fn(&Stats) -> bool>;

pub(crate) struct MeterWith<Hook: ?Sized> {
    pub stats: Stats,
    pub used: usize,
    /// Memory that only saves time is refused once `used` would pass this.
    pub spare_limit: usize,
    max_bytes: usize,
    max_work: u64,
    next_poll: u64,
    /// The part of the work that was done by a job beside the one that has this meter.
    foreign: u64,
    #[cfg(feature = "std")]
    deadline: Option<std::time::Instant>,
    hook: Hook,
}

impl<Hook> MeterWith<Hook> {
    /// Starts the counts and the clock of one call, by a solver that holds `used` bytes already.
    pub fn start(options: &Options, used: usize, hook: Hook) -> Self {
        Self {
            stats: Stats { peak_bytes: used, ..Stats::default() },
            used,
            spare_limit: options.max_bytes,
            max_bytes: options.max_bytes,
            max_work: options.max_work,
            next_poll: 0,
            foreign: 0,
            #[cfg(feature = "std")]
            deadline: options.timeout.and_then(|timeout| std::time::Instant::now().checked_add(timeout)),
            hook,
        }
    }
}

impl<Hook: ?Sized> MeterWith<Hook> {
    /// A meter that goes on from here with another hook.
    #[inline]
    pub fn with_hook<Other>(&self, hook: Other) -> MeterWith<Other> {
        let Self { stats, used, spare_limit, max_bytes, max_work, next_poll, foreign, .. } = *self;
        MeterWith {
            stats,
            used,
            spare_limit,
            max_bytes,
            max_work,
            next_poll,
            foreign,
            #[cfg(feature = "std")]
            deadline: self.deadline,
            hook,
        }
    }

    /// Counts work, and tells whether it is time to look at the limits.
    #[inline]
    pub fn count(&mut self, work: usize) -> bool {
        self.stats.work += work as u64;
        self.stats.work >= self.next_poll
    }
}

impl Default for PlainMeter {
    fn default() -> Self {
        Self::start(&Options::default(), 0, |_| false)
    }
}

impl Meter<'_> {
    /// A meter with no limits.
    pub fn default() -> PlainMeter {
        PlainMeter::default()
    }

    /// Runs a job, and at each of its polls gives a turn to a rival, which tells whether it has finished. The result is
    /// `None` if it has. Each sees only its own [`work`](Self::work), and the limits hold for their sum.
    pub fn beside(
        &mut self,
        job: &mut dyn FnMut(&mut Meter) -> Result<()>,
        rival: &mut dyn FnMut(&Stats, &mut Meter) -> Result<bool>,
    ) -> Result<Option<()>> {
        let (start, mut ending) = (self.with_hook(()), Ok(false));
        let mut counted = start.stats;
        let mut take_over = |meter: &mut Self, done: &Stats| {
            let work = done.work - counted.work;
            meter.stats.refinements += done.refinements - counted.refinements;
            (meter.foreign, counted) = (meter.foreign + work, *done);
            meter.stats.work += work;
        };
        let mut own = start.with_hook(|done: &Stats| {
            take_over(self, done);
            ending = self.poll().and_then(|()| rival(done, self));
            ending != Ok(false)
        });
        let outcome = job(&mut own);
        let (done, used) = (own.stats, own.used);
        take_over(self, &done);
        self.stats.peak_bytes = self.stats.peak_bytes.max(done.peak_bytes + self.used - start.used);
        (self.used, self.foreign) = (self.used + used - start.used, start.foreign);
        if ending? { Ok(None) } else { outcome.and_then(|()| self.tick(0)).map(Some) }
    }
}

impl<Hook: FnMut(&Stats) -> bool + ?Sized> MeterWith<Hook> {
    /// The clock that a search steers by.
    #[inline]
    pub fn work(&self) -> u64 {
        self.stats.work - self.foreign
    }

    /// Counts work, and fails if the run must end.
    #[inline]
    pub fn tick(&mut self, work: usize) -> Result<()> {
        if self.count(work) { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Result<()> {
        if self.stats.work > self.max_work {
            return Err(Error::WorkLimit { limit: self.max_work });
        }
        #[cfg(feature = "std")]
        if self.deadline.is_some_and(|deadline| std::time::Instant::now() >= deadline) {
            return Err(Error::TimedOut);
        }
        if (self.hook)(&self.stats) {
            return Err(Error::Cancelled);
        }
        self.next_poll = (self.stats.work + POLL_INTERVAL).min(self.max_work.saturating_add(1));
        Ok(())
    }

    /// Makes a pass over `0..len` block by block. It counts no work, but the run may end between two blocks.
    #[inline]
    pub fn pass(&mut self, len: usize, mut visit: impl FnMut(Range<usize>)) -> Result<()> {
        let mut start = 0;
        loop {
            let end = start + (len - start).min(BLOCK);
            visit(start..end);
            if end == len {
                return Ok(());
            }
            self.poll()?;
            start = end;
        }
    }

    /// Runs a job whose memory is not the solver's, and is neither counted nor bounded.
    #[inline]
    pub fn outside_budget<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let held = (self.used, self.stats.peak_bytes, self.max_bytes, self.spare_limit);
        (self.max_bytes, self.spare_limit) = (usize::MAX, usize::MAX);
        let outcome = job(self);
        (self.used, self.stats.peak_bytes, self.max_bytes, self.spare_limit) = held;
        outcome
    }

    /// Empties `items` and makes room for `capacity` of them.
    #[inline]
    pub fn room<T>(&mut self, items: &mut Vec<T>, capacity: usize) -> Result<()> {
        items.clear();
        if items.capacity() < capacity {
            self.used -= items.capacity() * size_of::<T>();
            *items = Vec::new();
            self.grow(items, capacity)?;
        }
        Ok(())
    }

    /// Makes `items` hold `len` copies of `value`.
    #[inline]
    pub fn fill<T: Clone>(&mut self, items: &mut Vec<T>, len: usize, value: T) -> Result<()> {
        self.room(items, len)?;
        self.pass(len, |block| items.resize(block.end, value.clone()))
    }

    /// Makes `items` hold `len` values that the caller will overwrite before it reads them.
    #[inline]
    pub fn scratch<T: Clone + Default>(&mut self, items: &mut Vec<T>, len: usize) -> Result<()> {
        if items.capacity() < len {
            self.room(items, len)?;
        }
        items.truncate(len);
        let kept = items.len();
        self.pass(len - kept, |block| items.resize(kept + block.end, T::default()))
    }

    /// Makes `items` hold what `source` yields.
    #[inline]
    pub fn collect<T>(&mut self, items: &mut Vec<T>, source: impl ExactSizeIterator<Item = T>) -> Result<()> {
        self.room(items, source.len())?;
        items.extend(source);
        Ok(())
    }

    /// Makes `items` hold a value for each of `0..len`. Unlike [`collect`](Self::collect), it is a [`pass`](Self::pass).
    #[inline]
    pub fn tabulate<T>(&mut self, items: &mut Vec<T>, len: usize, mut value: impl FnMut(usize) -> T) -> Result<()> {
        self.room(items, len)?;
        self.pass(len, |block| items.extend(block.map(&mut value)))
    }

    /// Makes `items` a copy of `source`, in a [`pass`](Self::pass).
    #[inline]
    pub fn copy<T: Copy>(&mut self, items: &mut Vec<T>, source: &[T]) -> Result<()> {
        self.room(items, source.len())?;
        self.pass(source.len(), |block| items.extend_from_slice(&source[block]))
    }

    #[inline]
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<()> {
        self.grow(items, 1)?;
        items.push(item);
        Ok(())
    }

    /// Makes room for `extra` more items.
    #[inline]
    pub fn grow<T>(&mut self, items: &mut Vec<T>, extra: usize) -> Result<()> {
        if items.capacity() - items.len() >= extra || self.enlarge(items, extra, self.max_bytes)? {
            Ok(())
        } else {
            Err(Error::MemoryLimit { limit: self.max_bytes })
        }
    }

    /// Makes room for `extra` more items that the search can do without, and tells whether it did.
    #[inline]
    pub fn grow_spare<T>(&mut self, items: &mut Vec<T>, extra: usize) -> Result<bool> {
        Ok(items.capacity() - items.len() >= extra || self.enlarge(items, extra, self.spare_limit)?)
    }

    /// Counts a block of spare memory that is allocated elsewhere, if it fits.
    pub fn claim_spare(&mut self, bytes: usize) -> bool {
        self.claim(bytes, self.spare_limit)
    }

    fn claim(&mut self, bytes: usize, limit: usize) -> bool {
        let fits = self.used.checked_add(bytes).is_some_and(|total| total <= limit);
        if fits {
            self.used += bytes;
            self.stats.peak_bytes = self.stats.peak_bytes.max(self.used);
        }
        fits
    }

    /// Doubles the vector, or grows it by less if that does not fit. Both blocks count while it moves.
    #[cold]
    fn enlarge<T>(&mut self, items: &mut Vec<T>, extra: usize, limit: usize) -> Result<bool> {
        let (old, needed) = (items.capacity(), items.len().saturating_add(extra));
        for capacity in [needed.max(old.saturating_mul(2)), needed.max(old + old / 8)] {
            let bytes = capacity.saturating_mul(size_of::<T>());
            if self.claim(bytes, limit) {
                let outcome = items.try_reserve_exact(capacity - items.len());
                self.used -= if outcome.is_ok() { old * size_of::<T>() } else { bytes };
                return Ok(outcome.map(|()| true)?);
            }
        }
        Ok(false)
    }
}
