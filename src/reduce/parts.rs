//! Tells where a node below the root falls apart, so that the reductions can solve its parts apart.
//!
//! Searched together, look-alike parts multiply each other's cost. The rule for when a node goes to the reductions
//! reads only its depth and the components between its open cells, so it is invariant.

use alloc::vec::Vec;

use crate::{Result, VertexIndex, marks::Marks, meter::Meter, optional::HAS_LATEST, partition::Equitable};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// The depths that are looked at. That costs about a refinement, so deep paths are looked at ever more rarely.
    pub every_depth_to: usize,
    pub powers_of_four_from: usize,
    /// Smaller components cost a search too little to count, and so does a node with no larger cell.
    pub least_part: usize,
    /// This many parts are solved apart even if no two share a cell.
    pub many_parts: usize,
    /// A child of the root goes to the reductions too if they are sure to leave one edge in this many, or fewer.
    pub thinning: Option<usize>,
    pub scattering: Option<Scattering>,
}

/// A node *scatters* if it has many components, of which none holds most of their vertices. A search would need a level
/// for each.
#[derive(Clone, Copy)]
pub(crate) struct Scattering {
    pub least_parts: usize,
    /// It is looked at only if a leaf is this many levels away, at the pace of its own refinement.
    pub least_levels: usize,
}

/// Which of the two rules a node is held to.
#[derive(Clone, Copy)]
enum Wanted<'a> {
    Apart(&'a Rule),
    Scattered(usize),
}

#[derive(Default)]
pub(crate) struct Parts<I> {
    reached: Marks,
    /// The first cells of the parts found so far.
    claimed: Marks,
    queue: Vec<I>,
    /// By cell: the entries of one run that lie in it. Zero between uses.
    counts: Vec<I>,
}

impl<I: VertexIndex> Parts<I> {
    /// Whether a node scatters, whose own refinement has made this many cells.
    ///
    /// Each automorphism above such a node may have it solved again, so only those near the root are looked at. And
    /// the search is quick by itself where refinement makes many cells at a step, or leaves none that many parts share.
    pub fn scatter(
        &mut self,
        rule: &Rule,
        (depth, new_cells): (usize, usize),
        (rows, node): Equitable<'_, I>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let Some(Scattering { least_parts, least_levels }) = rule.scattering.filter(|_| HAS_LATEST) else {
            return Ok(false);
        };
        let looks = (1..=rule.every_depth_to).contains(&depth)
            && new_cells <= (node.len() - node.cell_count()) / least_levels
            && node.all_cells().any(|cell| node.size(cell) >= least_parts);
        Ok(looks && self.has_parts((rows, node), Wanted::Scattered(least_parts), meter)?)
    }

    /// Whether the vertices that are no singletons form two parts that share a cell, or many parts.
    pub fn fall_apart(&mut self, rule: &Rule, depth: usize, node: Equitable<'_, I>, meter: &mut Meter) -> Result<bool> {
        let (rows, partition) = node;
        let is_power_of_four = depth.is_power_of_two() && depth.ilog2().is_multiple_of(2);
        let looks = (1..=rule.every_depth_to).contains(&depth) || depth >= rule.powers_of_four_from && is_power_of_four;
        if !looks || partition.all_cells().all(|cell| partition.size(cell) <= rule.least_part) {
            return Ok(false);
        }
        if let Some(share) = rule.thinning.filter(|_| HAS_LATEST && depth == 1)
            && rows.targets.len() / partition.len() >= share * rule.least_part
            && self.thins_out(share, node, meter)?
        {
            return Ok(true);
        }
        self.has_parts(node, Wanted::Apart(rule), meter)
    }

    fn has_parts(
        &mut self,
        (rows, partition): Equitable<'_, I>,
        wanted: Wanted<'_>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let len = partition.len();
        self.reached.reset(len, meter)?;
        self.claimed.reset(len, meter)?;
        meter.scratch(&mut self.queue, len + 1)?;
        let singletons = partition.all_cells().filter(|&cell| partition.size(cell) == 1);
        let mut unreached = len - singletons.map(|cell| self.reached.insert(partition.order[cell].get())).count();
        let (many, least_size, most_size) = match wanted {
            Wanted::Apart(rule) => (rule.many_parts, rule.least_part, len),
            Wanted::Scattered(many) => (many, 1, unreached / 2),
        };
        let mut parts = 0;
        // Seeds come in the order of their cells, so each lies in the first cell of its component.
        for &seed in &partition.order {
            if unreached < least_size {
                break;
            }
            if !self.reached.insert(seed.get()) {
                continue;
            }
            let (mut place, mut size) = (0, 1);
            let (mut insert, queue) = (self.reached.inserter(), &mut self.queue[..]);
            queue[0] = seed;
            while place < size && size < unreached && size <= most_size {
                let row = rows.of(queue[place].get());
                for &neighbor in row {
                    queue[size] = neighbor;
                    size += usize::from(insert(neighbor.get()));
                }
                meter.tick(row.len() / 2)?;
                place += 1;
            }
            unreached -= size;
            parts += usize::from(size >= least_size);
            let is_enough = match wanted {
                Wanted::Scattered(_) if size > most_size => return Ok(false),
                // Until half of the vertices are reached, one component may still hold most.
                Wanted::Scattered(_) => parts >= many && unreached <= most_size,
                Wanted::Apart(_) => {
                    size >= least_size && (parts == many || !self.claimed.insert(partition.cell_of(seed.get())))
                }
            };
            if is_enough {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether exchanging each join's label with "no edge", where it has most pairs, leaves at most this share.
    fn thins_out(&mut self, share: usize, (rows, partition): Equitable<'_, I>, meter: &mut Meter) -> Result<bool> {
        let (mut all, mut saved) = (0, 0);
        meter.fill(&mut self.counts, partition.len(), I::new(0))?;
        for cell in partition.all_cells().filter(|&cell| partition.size(cell) > 1) {
            let (vertex, weight) = (partition.order[cell].get(), partition.size(cell) as u64);
            for (_, run) in rows.runs(vertex) {
                let cells = rows.of(vertex)[run].iter().map(|neighbor| partition.cell_of(neighbor.get()));
                let cells = cells.filter(|&other| partition.size(other) > 1);
                cells.clone().for_each(|other| self.counts[other] = I::new(self.counts[other].get() + 1));
                for other in cells {
                    let count = core::mem::take(&mut self.counts[other]).get();
                    all += weight * count as u64;
                    saved += weight * (2 * count).saturating_sub(partition.size(other)) as u64;
                }
            }
            meter.tick(rows.degree(vertex))?;
        }
        Ok(saved > 0 && (all - saved) * share as u64 <= all)
    }
}
