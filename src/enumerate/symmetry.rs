//! One set of neighbors from each orbit of a graph's group, with no table of all sets.
//!
//! Sets take the first vertices of each class of twins. The automorphisms that keep the order within those classes keep
//! that property, and are all that is left to account for.

use core::cell::OnceCell;

use arrayvec::ArrayVec;

use crate::{SmallGraph, SmallLabeling, word::ones};

/// An orbit of up to this many sets is walked, and its least set stands for it.
const MOST_WALKED: usize = 128;

pub(super) struct Symmetry<'a, const L: usize> {
    graph: SmallGraph<L>,
    twins: &'a [u64; L],
    /// The images of the open vertices, and those among them that move.
    generators: ArrayVec<([u8; L], u64), L>,
    /// Whether an orbit may be too long to walk.
    is_large: bool,
    labeling: OnceCell<SmallLabeling<L>>,
}

impl<'a, const L: usize> Symmetry<'a, L> {
    /// Sets hold only `open` vertices, which every automorphism keeps open, and `twins` has the class of each.
    pub fn new(graph: SmallGraph<L>, open: u64, twins: &'a [u64; L]) -> Self {
        let (group, mut generators) = (graph.automorphisms(), ArrayVec::new());
        for images in group.generators() {
            let (mut in_order, mut used, mut moved) = ([0; L], 0, 0);
            for vertex in ones(open) {
                let image = first_unused(twins[usize::from(images[vertex])], used);
                (in_order[vertex], used) = (image as u8, used | 1 << image);
                moved |= u64::from(image != vertex) << vertex;
            }
            generators.extend((moved != 0).then_some((in_order, moved)));
        }
        let is_large = !generators.is_empty() && {
            // The twins multiply the order by the factorials of their numbers.
            let ranks = ones(open).map(|vertex| (twins[vertex] >> vertex).count_ones());
            let most = ranks.fold(MOST_WALKED as u128, |most, rank| most.saturating_mul(rank.into()));
            group.order().to_u128().is_none_or(|order| order > most)
        };
        Self { graph, twins, generators, is_large, labeling: OnceCell::new() }
    }

    pub fn is_trivial(&self) -> bool {
        self.generators.is_empty()
    }

    /// It holds for exactly one set of each orbit.
    pub fn is_representative(&self, set: u64) -> bool {
        let (mut orbit, mut done) = (ArrayVec::<u64, MOST_WALKED>::new(), 0);
        orbit.push(set);
        while let Some(&member) = orbit.get(done) {
            for (images, moved) in self.generators.iter().filter(|(_, moved)| member & moved != 0) {
                let image = ones(member & moved).fold(member & !moved, |image, vertex| image | 1 << images[vertex % L]);
                // In a large group, a lesser set proves nothing until the orbit is known to be short.
                if image < set && !self.is_large {
                    return false;
                }
                if !orbit.contains(&image) && orbit.try_push(image).is_err() {
                    return self.canonical_image(set) == set;
                }
            }
            done += 1;
        }
        orbit.iter().all(|&member| member >= set)
    }

    /// The form of the graph with the set marked is the same for the whole orbit. Without its marks it is isomorphic to
    /// the graph, and the canonical labelings of the two carry the set back.
    fn canonical_image(&self, set: u64) -> u64 {
        let mut marked = self.graph;
        ones(set).for_each(|vertex| _ = marked.set_color(vertex, 1));
        let mut form = marked.canonical_form();
        // A form's vertices ascend by color.
        let members = form.vertex_count() - set.count_ones() as usize..form.vertex_count();
        members.clone().for_each(|vertex| _ = form.set_color(vertex, 0));
        let (onward, labeling) =
            (form.canonical_labeling(), self.labeling.get_or_init(|| self.graph.canonical_labeling()));
        let images = members.map(|vertex| labeling.old_of_new()[usize::from(onward.new_of_old()[vertex])]);
        images.fold(0, |image, vertex| image | 1 << first_unused(self.twins[usize::from(vertex)], image))
    }
}

fn first_unused(class: u64, used: u64) -> usize {
    (class & !used).trailing_zeros() as usize
}
