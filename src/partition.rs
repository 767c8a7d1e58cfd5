//! An ordered partition of the vertices, changed in place and undone from a trail.

use alloc::vec::Vec;
use core::{cmp::Reverse, ops::Range};

use crate::{
    Result, VertexIndex,
    graph::Rows,
    meter::{BLOCK, Meter},
};

/// A cell is a range of positions, and is named by the first of them.
///
/// Which vertices a cell holds is invariant; their order inside it is not, and no decision may depend on it.
#[derive(Default)]
pub(crate) struct Partition<I> {
    /// The vertex at each position.
    pub order: Vec<I>,
    /// By vertex.
    pub seats: Vec<Seat<I>>,
    /// By position; meaningful where a cell starts.
    pub cells: Vec<Cell<I>>,
    /// The splits that lead here from the unit partition, so one fewer than the cells.
    pub trail: Vec<Split<I>>,
}

/// A graph under an equitable partition, so that one vertex speaks for its cell.
pub(crate) type Equitable<'a, I> = (Rows<'a, I>, &'a Partition<I>);

#[derive(Clone, Copy, Default)]
pub(crate) struct Seat<I> {
    pub cell: I,
    pub position: I,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Cell<I> {
    pub len: I,
    /// How many of its vertices the splitter reaches. Zero between splitters.
    pub hits: I,
}

/// The cell `new` was cut from the end of `parent`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Split<I> {
    pub new: I,
    pub parent: I,
}

impl<I: VertexIndex> Partition<I> {
    /// Becomes the partition of `len` vertices by ascending key.
    pub fn reset(&mut self, len: usize, key: &dyn Fn(usize) -> u64, meter: &mut Meter) -> Result<()> {
        meter.tabulate(&mut self.order, len, I::new)?;
        meter.fill(&mut self.cells, len, Cell::default())?;
        meter.room(&mut self.trail, len)?;
        // Keys are mostly colors below the number of vertices, or ascend already. Either way each is read once.
        let (mut last, mut class, mut ascend, mut small) = (0, 0, true, true);
        meter.tabulate(&mut self.seats, len, |vertex| {
            let key = key(vertex);
            (ascend, small) = (ascend && last <= key, small && key as u32 == 0 && key >> 32 < len as u64);
            class += usize::from(core::mem::replace(&mut last, key) != key);
            Seat { cell: I::new(class), position: I::new(if small { (key >> 32) as usize } else { 0 }) }
        })?;
        if !ascend && small {
            self.sort_by_small_keys(meter)?;
        } else if !ascend {
            meter.sort_by_key(&mut self.order, |vertex| key(vertex.get()))?;
            (last, class) = (key(self.order[0].get()), 0);
            for vertex in self.order.iter().map(|vertex| vertex.get()) {
                class += usize::from(core::mem::replace(&mut last, key(vertex)) != last);
                self.seats[vertex].cell = I::new(class);
                meter.tick(4)?;
            }
        }
        let (seats, cells, mut cell, mut class) = (&mut self.seats[..], &mut self.cells[..len], 0, None);
        meter.pass(len, |block| {
            for position in block {
                let seat = &mut seats[self.order[position].get()];
                if class.replace(seat.cell).is_some_and(|before| before != seat.cell) {
                    (cells[cell].len, cell) = (I::new(position - cell), position);
                    self.trail.push(Split { new: I::new(cell), parent: I::new(0) });
                }
                *seat = Seat { cell: I::new(cell), position: I::new(position) };
            }
        })?;
        cells.get_mut(cell).into_iter().for_each(|last| last.len = I::new(len - cell));
        meter.tick(len.min(BLOCK))
    }

    /// A counting sort by the keys that the seats hold as positions, which then become their classes.
    fn sort_by_small_keys(&mut self, meter: &mut Meter) -> Result<()> {
        let Self { order, seats, cells, .. } = self;
        meter.pass(seats.len(), |block| {
            for seat in &mut seats[block] {
                let count = &mut cells[seat.position.get()].hits;
                (*count, seat.cell) = (I::new(count.get() + 1), seat.position);
            }
        })?;
        cells.iter_mut().fold(0, |start, cell| start + core::mem::replace(&mut cell.hits, I::new(start)).get());
        meter.pass(seats.len(), |block| {
            for vertex in block {
                let next = &mut cells[seats[vertex].cell.get()].hits;
                order[next.get()] = I::new(vertex);
                *next = I::new(next.get() + 1);
            }
        })?;
        meter.fill(cells, seats.len(), Cell::default())
    }

    pub fn assign(&mut self, other: &Self, meter: &mut Meter) -> Result<()> {
        meter.copy(&mut self.order, &other.order)?;
        meter.copy(&mut self.seats, &other.seats)?;
        meter.copy(&mut self.cells, &other.cells)?;
        meter.room(&mut self.trail, other.len())?;
        self.trail.extend_from_slice(&other.trail);
        Ok(())
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.order.len()
    }

    #[inline]
    pub fn cell_count(&self) -> usize {
        self.trail.len() + 1
    }

    #[inline]
    pub fn is_discrete(&self) -> bool {
        self.cell_count() >= self.len()
    }

    #[inline]
    pub fn cell_of(&self, vertex: usize) -> usize {
        self.seats[vertex].cell.get()
    }

    #[inline]
    pub fn size(&self, cell: usize) -> usize {
        self.cells[cell].len.get()
    }

    #[inline]
    pub fn members(&self, cell: usize) -> &[I] {
        &self.order[cell..cell + self.size(cell)]
    }

    /// The cells that start in a range of positions, whose own start must be a cell.
    pub fn cells_in(&self, range: Range<usize>) -> impl Iterator<Item = usize> + Clone + '_ {
        let within = move |cell: &usize| *cell < range.end;
        core::iter::successors(Some(range.start).filter(within), move |&cell| {
            Some(cell + self.size(cell)).filter(within)
        })
    }

    pub fn all_cells(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.cells_in(0..self.len())
    }

    /// The first of the largest cells.
    pub fn largest_cell(&self) -> usize {
        self.all_cells().min_by_key(|&cell| Reverse(self.size(cell))).unwrap_or(0)
    }

    /// Swaps a vertex to another position of its cell.
    #[inline]
    pub fn move_to(&mut self, vertex: usize, position: usize) {
        let (from, other) = (self.seats[vertex].position, self.order[position]);
        self.order[from.get()] = other;
        self.seats[other.get()].position = from;
        self.order[position] = I::new(vertex);
        self.seats[vertex].position = I::new(position);
    }

    /// Makes the positions of `parent` from `new` on a cell of their own, at the cost of their number.
    ///
    /// It also seats those vertices where `order` has them, so they may have been reordered directly.
    #[inline(always)]
    pub fn cut(&mut self, parent: usize, new: usize) {
        let end = parent + self.size(parent);
        let (seats, mut seat) = (&mut self.seats[..], Seat { cell: I::new(new), position: I::new(new) });
        for vertex in &self.order[new..end] {
            seats[vertex.get()] = seat;
            seat.position = I::new(seat.position.get() + 1);
        }
        self.cells[parent].len = I::new(new - parent);
        self.cells[new].len = I::new(end - new);
        self.trail.push(Split { new: I::new(new), parent: I::new(parent) });
    }

    /// Becomes discrete, with the vertices in an order that keeps each in its cell.
    pub fn shatter(&mut self, order: &[I]) {
        self.order.copy_from_slice(order);
        let mut cell = 0;
        while cell < self.len() {
            let end = cell + self.size(cell);
            (cell + 1..end).rev().for_each(|position| self.cut(cell, position));
            self.seats[order[cell].get()].position = I::new(cell);
            cell = end;
        }
    }

    /// Cuts a vertex from the end of its cell, which must hold others, and returns the new cell.
    pub fn individualize(&mut self, vertex: usize) -> usize {
        let cell = self.cell_of(vertex);
        let last = cell + self.size(cell) - 1;
        self.move_to(vertex, last);
        self.cut(cell, last);
        last
    }

    /// Undoes all splits but the first `mark`.
    pub fn undo(&mut self, mark: usize) {
        // Oldest first: a parent is home by the time its fragments follow, so each vertex moves once.
        let order = &self.order[..];
        let (seats, cells) = (&mut self.seats[..order.len()], &mut self.cells[..order.len()]);
        for &Split { new, parent } in &self.trail[mark..] {
            let (home, len) = (seats[order[parent.get()].get()].cell, cells[new.get()].len.get());
            order[new.get()..][..len].iter().for_each(|vertex| seats[vertex.get()].cell = home);
            cells[home.get()].len = I::new(cells[home.get()].len.get() + len);
        }
        self.trail.truncate(mark);
    }
}
