//! One thread's solver, with the accounts that `--stats` asks for.

use std::time::Instant;

use isotrace::{Error, Options, Solver};

use crate::{arguments::Common, progress, report::Notes};

pub struct Engine {
    pub options: Options,
    pub notes: Notes,
    timed: bool,
    /// Made on first use, which a stream of small graphs never comes to.
    solver: Option<Solver>,
}

impl Engine {
    pub fn new(common: &Common, threads: usize) -> Self {
        let options = common.solver_options().threads(threads);
        Self { options, notes: Notes::default(), timed: common.stats, solver: None }
    }

    /// Runs `solve` on the clock. Its result may borrow the solver, so [`count`](Self::count) is a step of its own.
    pub fn solve<'a, T>(&'a mut self, solve: impl FnOnce(&'a mut Solver) -> Result<T, Error>) -> Result<T, Error> {
        let solver = self.solver.get_or_insert_with(|| {
            let mut solver = Solver::new(self.options.clone());
            progress::watch(&mut solver);
            solver
        });
        let start = self.timed.then(Instant::now);
        let result = solve(solver);
        self.notes.tally.time += start.map(|start| start.elapsed()).unwrap_or_default();
        result
    }

    /// Adds the figures of the last call to the solver. Call it once after each graph, solved or not.
    pub fn count(&mut self) {
        if let Some(stats) = self.solver.as_ref().map(Solver::stats) {
            self.notes.tally.refinements += stats.refinements;
            self.notes.tally.peak_bytes = self.notes.tally.peak_bytes.max(stats.peak_bytes);
        }
    }
}
