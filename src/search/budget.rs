//! When the depth-first search gives up. It only picks the way to the answer, so it may count work.

/// How much work may come to nothing: a fixed amount, and a multiple of the work that led to automorphisms.
#[derive(Clone, Copy, Default)]
pub(super) struct Budget {
    pub fixed: u64,
    pub factor: u64,
}

impl Budget {
    /// That of `1d` and `2d`.
    pub const BRIEF: Self = Self { fixed: 0, factor: 2 };
    pub const ENDLESS: Self = Self { fixed: u64::MAX, factor: 0 };
}

/// Sorts the work into useful and wasted.
#[derive(Default)]
pub(super) struct Spending {
    budget: Budget,
    /// The useful work of the first path, once it is finished. No later success is credited with more.
    pub first_path: Option<u64>,
    useful: u64,
    wasted: u64,
    /// Totals of work.
    last_success: u64,
    step_start: u64,
}

impl Spending {
    pub fn new(budget: Budget, work: u64) -> Self {
        Self { budget, first_path: None, useful: 0, wasted: 0, last_success: work, step_start: work }
    }

    pub fn begin_step(&mut self, work: u64) {
        self.step_start = work;
    }

    /// Notes the first leaf, or an automorphism, at this total of work.
    pub fn succeed(&mut self, work: u64) {
        let spent = work - core::mem::replace(&mut self.last_success, work);
        match self.first_path {
            None => {
                self.useful = spent - self.wasted;
                self.first_path = Some(self.useful);
            }
            Some(limit) => {
                self.useful += spent.min(2 * limit);
                self.wasted += spent.saturating_sub(2 * limit);
            }
        }
    }

    /// Notes that this step was a dead end, and tells whether the budget is spent.
    pub fn fail(&mut self, work: u64) -> bool {
        let open = if self.first_path.is_some() { work - self.last_success } else { 0 };
        self.wasted += if self.first_path.is_none() { work - self.step_start } else { 0 };
        self.wasted + open > self.budget.fixed.saturating_add(self.budget.factor * self.useful)
    }
}
