//! The small kernel's depth-first search, on a stack of fixed size.
//!
//! Other leaves are compared with the *reference*. For the form that is the best so far: it has the greatest traces, and among
//! those the greatest rows and then planes. For the group alone it is the first. Either way no leaf before it is equivalent
//! to it, so the automorphisms found since generate the group. The order is the product of the reference's own stabilizer
//! and the orbits along its path.

use core::cmp::Ordering;

use super::{
    Host, Input, Output,
    generators::Generators,
    refine::{Coloring, Planes, Refined, Refiner},
};
use crate::{
    goal::Goal,
    mix::mix,
    rules::small::{PAIRS_FROM, Target},
    simd::{Lanes, each_lane},
};

#[inline(always)]
pub(super) fn solve<V: Lanes, P: Planes, const L: usize>(
    lanes: V,
    input: Input<'_>,
    planes: P,
    output: Output<'_>,
    host: &mut dyn Host,
) {
    let mut transpose;
    let goal = host.goal();
    let target = if goal.has_form() { input.target } else { Target::Largest };
    let mut refiner = Refiner { lanes, rows: input.rows, columns: None, planes, target };
    if input.directed {
        transpose = [0; L];
        lanes.transpose(input.rows, &mut transpose[..input.rows.len()]);
        refiner.columns = Some(&transpose[..input.rows.len()]);
    }
    let mut root = refiner.color::<L>(input);
    let mut refined = refiner.refine(&mut root);
    // Most graphs are a leaf by now, so the other steps keep their large frames to themselves.
    if refined.target != 0 && refiner.is_stalled(&root, PAIRS_FROM) {
        lanes.run(
            #[inline(always)]
            || refiner.strengthen(&mut root, &mut refined),
        );
    }
    if refined.target == 0 {
        return adopt(&refiner, &root, output, goal, host);
    }
    lanes.run(
        #[inline(always)]
        || {
            let mut search = Search { refiner, stack: &mut Stack::new(), generators: &mut Generators::new() };
            let (mut round, mut cell) = (Round::First, refined.target);
            while let Some(next) =
                search.run(round, (&root, cell), Output { old_of_new: output.old_of_new, rows: output.rows }, host)
            {
                round = next;
                search.refiner.target = if round == Round::Group { Target::Largest } else { target };
                cell = search.refiner.target(&root);
            }
        },
    );
}

/// Makes a leaf the reference. Its twins are its stabilizer.
#[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
fn adopt<V: Lanes, P: Planes, const L: usize>(
    refiner: &Refiner<'_, V, P>,
    leaf: &Coloring<L>,
    output: Output<'_>,
    goal: Goal,
    host: &mut dyn Host,
) {
    let (new_of_old, old_of_new) = refiner.labeling(leaf);
    refiner.relabel(&new_of_old, &old_of_new, output.rows);
    // Copying bytes that were just written one by one would stall.
    (0..).zip(new_of_old).take(refiner.rows.len()).for_each(|(old, new)| output.old_of_new[usize::from(new)] = old);
    if goal.has_group() {
        for cell in refiner.open_cells(leaf) {
            let twins = &output.old_of_new[cell..cell + refiner.members(leaf, cell).count_ones() as usize];
            report_twins::<L>(twins, refiner.rows.len(), host);
        }
    }
}

#[cold]
fn report_twins<const L: usize>(twins: &[u8], len: usize, host: &mut dyn Host) {
    (2..=twins.len() as u32).for_each(|factor| host.factor(factor));
    for cycle in [&twins[..2], twins].into_iter().take(twins.len() - 1) {
        let mut images: [u8; L] = each_lane(|vertex| vertex as u8);
        cycle.iter().zip(cycle.iter().cycle().skip(1)).for_each(|(&twin, &next)| images[usize::from(twin)] = next);
        host.generator(&images[..len]);
    }
}

/// By depth. The lists are apart so that no byte of the stack goes to padding.
struct Stack<const L: usize> {
    /// The node of the path, its children not yet tried or pruned, and the child being tried.
    ranks: [[u8; L]; L],
    untried: [u64; L],
    path: [u8; L],
    /// The reference's child, and its trace.
    best_path: [u8; L],
    traces: [u32; L],
    /// A Bloom filter of the children of the nodes on the reference's path, each by its depth and trace.
    seen: [u16; L],
}

impl<const L: usize> Stack<L> {
    const fn new() -> Self {
        Self { ranks: [[0; L]; L], untried: [0; L], path: [0; L], best_path: [0; L], traces: [0; L], seen: [0; L] }
    }

    /// Tells whether a child may be like one of the reference's node at this depth. It is, if `is_one`.
    #[inline(always)]
    fn is_seen(&mut self, depth: usize, hash: u64, is_one: bool) -> bool {
        let bit = (mix(hash ^ (depth as u64) << 32) >> 48) as usize;
        self.seen[bit / 16 % L] |= u16::from(is_one) << (bit % 16);
        self.seen[bit / 16 % L] >> (bit % 16) & 1 == 1
    }
}

struct Search<'a, V, P, const L: usize> {
    refiner: Refiner<'a, V, P>,
    stack: &'a mut Stack<L>,
    generators: &'a mut Generators<L>,
}

/// One search mostly gives all that is asked. But it finds automorphisms only where a leaf is like the reference, so it
/// cannot prune a deep tree whose leaves differ. Then the group is found apart, and its stabilizers prune for the form.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Round {
    First,
    Group,
    Form,
}

/// The depth from which leaves that differ make a search begin again, if it has found symmetry.
const DEEP_LEAF: usize = 5;

impl<V: Lanes, P: Planes, const L: usize> Search<'_, V, P, L> {
    /// Searches below a root and its target cell, and tells which round is to follow.
    #[inline(always)]
    fn run(
        &mut self,
        round: Round,
        (root, target): (&Coloring<L>, u64),
        output: Output<'_>,
        host: &mut dyn Host,
    ) -> Option<Round> {
        let Output { old_of_new: best_order, rows: best_rows } = output;
        let goal = match round {
            Round::First => host.goal(),
            Round::Group => Goal::Group,
            Round::Form => Goal::Form,
        };
        // By depth: the number of generators that do not belong to a node below. Up to 16 vertices no tree is deep.
        let (len, stabilizes, mut kept) = (best_order.len(), L > 16 && round == Round::Form, [0u8; L]);
        // The fork is the depth at which the path leaves the reference's, once there is a reference.
        let (mut depth, mut fork) = (0, None::<usize>);
        self.begin(depth, root, target);
        while host.proceed() {
            let mut node = self.refiner.individualize(&self.stack.ranks[depth], self.stack.path[depth]);
            let Refined { target, trace } = self.refiner.refine(&mut node);
            let mut verdict = if fork.is_some() { trace.cmp(&self.stack.traces[depth]) } else { Ordering::Greater };
            let mut hash = u64::from(trace);
            if let Some(fork) = fork.filter(|_| verdict.is_eq() && target == 0) {
                let ((new_of_old, old_of_new), mut rows) = (self.refiner.labeling(&node), [0; L]);
                self.refiner.relabel(&new_of_old, &old_of_new, &mut rows[..len]);
                verdict = rows[..len].cmp(best_rows);
                if goal == Goal::Group {
                    hash = rows[..len].iter().fold(0, |hash, row| mix(hash) ^ row);
                }
                if verdict.is_eq() && !self.refiner.planes.all().is_empty() {
                    verdict = self.refiner.compare_planes::<L>(&old_of_new, best_order);
                }
                if verdict.is_eq() {
                    if stabilizes && fork < depth {
                        self.generators.truncate(kept[fork].into());
                    }
                    let images = self.generators.store(best_order, &old_of_new);
                    if goal.has_group() {
                        host.generator(&images[..len]);
                    }
                    depth = fork;
                } else if L > 16
                    && len > 16
                    && round == Round::First
                    && goal.has_form()
                    && depth >= DEEP_LEAF
                    && self.generators.len() > 0
                {
                    host.restart();
                    self.generators.truncate(0);
                    return Some(Round::Group);
                }
            }
            // The reference's node has had all its children. A node that has any other is not equivalent to it.
            if goal == Goal::Group
                && let Some(fork) = fork.filter(|_| verdict.is_ne())
                && !self.stack.is_seen(depth, hash, fork == depth)
            {
                depth -= 1;
            }
            let wins = verdict.is_gt() && (fork.is_none() || goal.has_form());
            if wins {
                (fork, self.stack.traces[depth]) = (None, trace);
            }
            if target != 0 && (wins || verdict.is_eq()) {
                if stabilizes {
                    kept[depth] = self.generators.len() as u8;
                    self.generators.stabilize(&self.stack.path[..depth], self.stack.path[depth], len);
                }
                depth += 1;
                self.begin(depth, &node, target);
                continue;
            }
            if wins {
                if goal == Goal::Both {
                    host.restart();
                    self.generators.stale = self.generators.len();
                }
                adopt(&self.refiner, &node, Output { old_of_new: best_order, rows: best_rows }, goal, host);
                (fork, self.stack.best_path) = (Some(depth), self.stack.path);
            }
            while !self.next_child(depth, fork == Some(depth)) {
                if fork == Some(depth) && goal.has_group() {
                    host.factor(self.best_orbit(depth).count_ones());
                }
                let Some(parent) = depth.checked_sub(1) else { return (round == Round::Group).then_some(Round::Form) };
                if stabilizes {
                    self.generators.truncate(kept[parent].into());
                }
                (depth, fork) = (parent, fork.map(|fork| fork.min(parent)));
            }
        }
        None
    }

    /// Puts a node on the path, at its first child.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    fn begin(&mut self, depth: usize, node: &Coloring<L>, target: u64) {
        self.stack.ranks[depth] = each_lane(|lane| node.ranks[lane] as u8);
        (self.stack.path[depth], self.stack.untried[depth]) = (target.trailing_zeros() as u8, target & (target - 1));
    }

    /// Moves to the next child that is not known to be equivalent to one already tried, if there is one.
    #[inline(always)]
    fn next_child(&mut self, depth: usize, is_on_best_path: bool) -> bool {
        let mut untried = self.stack.untried[depth];
        if untried != 0 && self.generators.len() > 0 {
            let ranks: [u16; L] = each_lane(|lane| self.stack.ranks[depth][lane].into());
            let cell =
                self.refiner.members(&Coloring { ranks, starts: 0 }, ranks[usize::from(self.stack.path[depth])].into());
            let best = if is_on_best_path && self.generators.stale > 0 { self.best_orbit(depth) } else { 0 };
            untried &= !(best | self.generators.orbit(cell & !untried & !best, &self.stack.path[..depth], 0));
        }
        (self.stack.path[depth], self.stack.untried[depth]) =
            (untried.trailing_zeros() as u8, untried & untried.wrapping_sub(1));
        untried != 0
    }

    /// The orbit of the reference's child of the node at this depth, as far as the host knows it.
    #[inline(always)]
    fn best_orbit(&self, depth: usize) -> u64 {
        self.generators.orbit(1 << self.stack.best_path[depth], &self.stack.path[..depth], self.generators.stale)
    }
}
