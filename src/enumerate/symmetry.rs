//! One set of neighbors from each orbit of a graph's group, with no table of all sets.
//!
//! Sets take the first vertices of each class of twins. The automorphisms that keep the order within those classes keep
//! that property, and are all that is left to account for.

use arrayvec::ArrayVec;

use crate::{SmallGraph, SmallLabeling, word::ones};

/// Up to this many automorphisms an orbit is walked, and its least set stands for it.
const MOST_WALKED: usize = 128;

pub(super) struct Symmetry<'a, const L: usize> {
    graph: SmallGraph<L>,
    twins: &'a [u64; L],
    /// The images of the open vertices.
    generators: ArrayVec<[u8; L], L>,
    /// The graph's canonical labeling, if orbits may be too long to walk.
    labeling: Option<SmallLabeling<L>>,
}

impl<'a, const L: usize> Symmetry<'a, L> {
    /// Sets hold only `open` vertices, which every automorphism keeps open, and `twins` has the class of each.
    pub fn new(graph: SmallGraph<L>, open: u64, twins: &'a [u64; L]) -> Self {
        let (group, mut generators) = (graph.automorphisms(), ArrayVec::new());
        for images in group.generators() {
            let (mut in_order, mut used, mut moves) = ([0; L], 0, false);
            for vertex in ones(open) {
                let image = first_unused(twins[usize::from(images[vertex])], used);
                (in_order[vertex], used, moves) = (image as u8, used | 1 << image, moves || image != vertex);
            }
            generators.extend(moves.then_some(in_order));
        }
        let is_large = !generators.is_empty() && {
            // The twins multiply the order by the factorials of their numbers.
            let ranks = ones(open).map(|vertex| (twins[vertex] >> vertex).count_ones());
            let most = ranks.fold(MOST_WALKED as u128, |most, rank| most.saturating_mul(rank.into()));
            group.order().to_u128().is_none_or(|order| order > most)
        };
        Self { labeling: is_large.then(|| graph.canonical_labeling()), graph, twins, generators }
    }

    pub fn is_trivial(&self) -> bool {
        self.generators.is_empty()
    }

    /// It holds for exactly one set of each orbit.
    pub fn is_representative(&self, set: u64) -> bool {
        match &self.labeling {
            None => self.is_least(set),
            Some(labeling) => self.canonical_image(set, labeling) == set,
        }
    }

    fn is_least(&self, set: u64) -> bool {
        let (mut orbit, mut done) = (ArrayVec::<u64, MOST_WALKED>::new(), 0);
        orbit.push(set);
        while let Some(&member) = orbit.get(done) {
            for images in &self.generators {
                let image = ones(member).fold(0, |image, vertex| image | 1 << images[vertex % L]);
                if image < set {
                    return false;
                }
                if !orbit.contains(&image) {
                    orbit.push(image);
                }
            }
            done += 1;
        }
        true
    }

    /// The form of the graph with the set marked is the same for the whole orbit. Without its marks it is isomorphic to
    /// the graph, and the canonical labelings of the two carry the set back.
    fn canonical_image(&self, set: u64, labeling: &SmallLabeling<L>) -> u64 {
        let mut marked = self.graph;
        ones(set).for_each(|vertex| _ = marked.set_color(vertex, 1));
        let mut form = marked.canonical_form();
        // A form's vertices ascend by color.
        let members = form.vertex_count() - set.count_ones() as usize..form.vertex_count();
        members.clone().for_each(|vertex| _ = form.set_color(vertex, 0));
        let onward = form.canonical_labeling();
        let images = members.map(|vertex| labeling.old_of_new()[usize::from(onward.new_of_old()[vertex])]);
        images.fold(0, |image, vertex| image | 1 << first_unused(self.twins[usize::from(vertex)], image))
    }
}

fn first_unused(class: u64, used: u64) -> usize {
    (class & !used).trailing_zeros() as usize
}
