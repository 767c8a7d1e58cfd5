//! Lists the children of a node for the depth-first search, one from each known orbit, without storing them.

use crate::{VertexIndex, group::Orbits, partition::Partition};

/// Two children are picked in constant time, since most nodes need no more. The others follow in ascending order,
/// each only if it is the least of its orbit.
#[derive(Clone, Copy, Default)]
pub(super) struct Children<I> {
    early: [I; 2],
    early_count: u8,
    /// Children below this have been dealt with.
    cursor: I,
    /// The child that has the best trace but has not been explored. Later siblings may spare that.
    pub leader: Option<I>,
    /// A leader that tied, and the child that was explored in its place.
    pub deferred: Option<(I, I)>,
}

/// The orbits of the automorphisms that fix a node's path.
pub(super) struct Pruning<'a, I> {
    pub orbits: &'a mut Orbits<I>,
    /// Whether they may rule out any child. Otherwise they only choose which come first.
    pub trusted: bool,
}

impl<I: VertexIndex> Children<I> {
    pub fn picked(&self) -> usize {
        self.early_count.into()
    }

    /// Takes one of the first two children.
    pub fn pick(&mut self, child: usize) -> usize {
        self.early[usize::from(self.early_count)..].fill(I::new(child));
        self.early_count += 1;
        child
    }

    /// Takes any second child.
    pub fn pick_another(&mut self, members: &[I]) -> usize {
        self.pick(members[usize::from(members[0] == self.early[0])].get())
    }

    /// The next child or the end, if the orbits tell that without a scan in ascending order.
    pub fn next_by_orbits(&mut self, members: &[I], pruning: &mut Pruning<'_, I>) -> Option<Option<usize>> {
        let orbits = &mut *pruning.orbits;
        if let Some((leader, explored)) = self.deferred.take()
            && orbits.root(leader.get()) != orbits.root(explored.get())
        {
            return Some(Some(leader.get()));
        }
        if pruning.trusted && orbits.size_of(self.early[0].get()) == members.len() {
            return Some(None);
        }
        (self.early_count == 1).then(|| {
            let first = if pruning.trusted { orbits.root(self.early[0].get()) } else { self.early[0].get() };
            let second = members.iter().map(|vertex| vertex.get()).find(|&vertex| orbits.root(vertex) != first);
            second.map(|child| self.pick(child))
        })
    }

    /// Tells whether a vertex of the target cell is still to be tried.
    pub fn untried<'a>(&self, Pruning { orbits, trusted }: Pruning<'a, I>) -> impl Fn(&usize) -> bool + use<'a, I> {
        let early = self.early.map(|vertex| if trusted { orbits.root(vertex.get()) } else { vertex.get() });
        let from = self.cursor.get();
        move |&vertex| vertex >= from && (!trusted || orbits.is_root(vertex)) && !early.contains(&vertex)
    }

    /// The least child still to be tried, by the cheaper of two scans.
    pub fn least_untried(&self, node: &Partition<I>, target: usize, pruning: Pruning<'_, I>) -> Option<usize> {
        let (members, untried) = (node.members(target), self.untried(pruning));
        if members.len() > node.len() / members.len() {
            (self.cursor.get()..node.len()).filter(|&vertex| node.cell_of(vertex) == target).find(untried)
        } else {
            members.iter().map(|vertex| vertex.get()).filter(untried).min()
        }
    }

    /// Notes that all children up to this one are dealt with, or that all `len` vertices are.
    pub fn advance(&mut self, child: Option<usize>, len: usize) {
        self.cursor = I::new(child.map_or(len, |child| child + 1));
    }
}
