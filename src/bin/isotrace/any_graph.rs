//! What the commands ask of a graph, whether it is held as bit rows or as adjacency lists.
//!
//! Each command is written once against these traits, and gives the same bytes for both, but for the generators.

use std::borrow::Cow;

use isotrace::{
    Automorphisms, BigUint, CanonicalForm, Classify, Error, Generator, Graph, Labeling, Labels, LeastGenerators,
    Scheme, SmallEdgeColoredGraph, SmallGraph, SmallGroup, SmallLabeling, VertexIndex,
    format::{Format, Writer},
};

use crate::{
    cycles::{self, Step},
    engine::{Engine, Watch},
    failure::Failure,
    memory,
};

type Outcome = Result<(), Failure>;

pub trait AnyGraph: Sized {
    type Index: VertexIndex;
    type Form<'a>: Form<Graph = Self>;
    type Group<'a>: Group;

    fn vertex_count(&self) -> usize;
    fn edge_count(&self) -> usize;
    fn is_directed(&self) -> bool;
    fn has_colors(&self) -> bool;
    fn to_graph(&self) -> Result<Cow<'_, Graph>, Error>;
    fn relabeled(&self, labeling: &Labeling) -> Result<Self, Error>;
    /// Appends graph6, sparse6 or digraph6, which leave the colors out, or nothing on an error.
    fn append_uncolored_line(&self, format: Format, out: &mut Vec<u8>) -> Result<(), Error>;
    fn append_class_key(&self, labels: &Labels, engine: &mut Engine, key: &mut Vec<u8>) -> Result<(), Error>;
    /// Lends the form to `then`. Moving a small one out would take a tenth of the time that finding it does.
    fn with_form(&self, engine: &mut Engine, then: impl FnOnce(Self::Form<'_>) -> Outcome) -> Outcome;
    /// Lends the form, and the new name of each vertex.
    fn with_labeling(&self, engine: &mut Engine, then: impl FnOnce(&Self, &[Self::Index]) -> Outcome) -> Outcome;
    fn with_group(&self, engine: &mut Engine, then: impl FnOnce(&Self::Group<'_>) -> Outcome) -> Outcome;
}

pub trait Form {
    type Graph: AnyGraph;
    fn graph(&self) -> &Self::Graph;
    fn append_certificate(&self, labels: &Labels, out: &mut Vec<u8>) -> Result<(), Error>;
}

pub trait Group {
    fn order(&self) -> Order<'_>;
    /// For each vertex, the least vertex of its orbit.
    fn orbits(&self) -> &[impl VertexIndex];
    fn orbit_cycles(&self) -> Result<impl Iterator<Item = Step>, Error>;
    fn generators(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = Step>>;
}

pub enum Order<'a> {
    Word(usize),
    Big(Cow<'a, BigUint>),
}

/// A copy with the colors that `colors` makes for so many vertices.
pub fn recolored(graph: &Graph, colors: impl FnOnce(usize) -> Vec<u32>) -> Result<Graph, Error> {
    let words_per_edge = if graph.has_edge_colors() { 4 } else { 2 };
    memory::check_room(graph.edge_count().saturating_mul(words_per_edge).saturating_add(3 * graph.vertex_count()))?;
    graph.clone().with_colors(&colors(graph.vertex_count()))
}

pub fn uncolored(graph: &Graph) -> Result<Cow<'_, Graph>, Error> {
    if graph.has_colors() { recolored(graph, |count| vec![0; count]).map(Cow::Owned) } else { Ok(Cow::Borrowed(graph)) }
}

impl AnyGraph for Graph {
    type Index = u32;
    type Form<'a> = &'a CanonicalForm;
    type Group<'a> = LargeGroup<'a>;

    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn edge_count(&self) -> usize {
        self.edge_count()
    }

    fn is_directed(&self) -> bool {
        self.is_directed()
    }

    #[inline]
    fn has_colors(&self) -> bool {
        self.colors().iter().any(|&color| color != 0)
    }

    fn to_graph(&self) -> Result<Cow<'_, Graph>, Error> {
        Ok(Cow::Borrowed(self))
    }

    fn relabeled(&self, labeling: &Labeling) -> Result<Self, Error> {
        self.relabeled(labeling)
    }

    fn append_uncolored_line(&self, format: Format, out: &mut Vec<u8>) -> Result<(), Error> {
        Writer::new(format).write(&*uncolored(self)?, out)
    }

    fn append_class_key(&self, labels: &Labels, engine: &mut Engine, key: &mut Vec<u8>) -> Result<(), Error> {
        engine.solve(|solver| memory::recoverable(|| (self, labels).append_class_key(solver, key)))
    }

    fn with_form(&self, engine: &mut Engine, then: impl FnOnce(Self::Form<'_>) -> Outcome) -> Outcome {
        then(engine.solve(|solver| memory::recoverable(|| solver.canonical_form(self)))?)
    }

    fn with_labeling(&self, engine: &mut Engine, then: impl FnOnce(&Self, &[Self::Index]) -> Outcome) -> Outcome {
        let form = engine.solve(|solver| memory::recoverable(|| solver.canonical_form(self)))?;
        then(form.graph(), form.labeling().new_of_old())
    }

    fn with_group(&self, engine: &mut Engine, then: impl FnOnce(&Self::Group<'_>) -> Outcome) -> Outcome {
        then(&engine.solve(|solver| memory::recoverable(|| solver.automorphisms(self)).map(LargeGroup::new))?)
    }
}

impl Form for &CanonicalForm {
    type Graph = Graph;

    fn graph(&self) -> &Graph {
        CanonicalForm::graph(self)
    }

    fn append_certificate(&self, labels: &Labels, out: &mut Vec<u8>) -> Result<(), Error> {
        labels.append_certificate(self, out)
    }
}

pub struct LargeGroup<'a> {
    group: &'a Automorphisms,
    order: BigUint,
    /// The generators to show in place of those that the search found.
    pub least: Option<LeastGenerators>,
}

impl<'a> LargeGroup<'a> {
    pub fn new(group: &'a Automorphisms) -> Self {
        Self { group, order: group.order(), least: None }
    }
}

impl Group for LargeGroup<'_> {
    fn order(&self) -> Order<'_> {
        usize::try_from(&self.order).map_or(Order::Big(Cow::Borrowed(&self.order)), Order::Word)
    }

    fn orbits(&self) -> &[impl VertexIndex] {
        self.group.orbits()
    }

    fn orbit_cycles(&self) -> Result<impl Iterator<Item = Step>, Error> {
        cycles::of_orbits(self.group.orbits())
    }

    fn generators(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = Step>> {
        let generators: Box<dyn ExactSizeIterator<Item = Generator<'_, u32>>> = match &self.least {
            Some(least) => Box::new(least.iter()),
            None => Box::new(self.group.generators()),
        };
        generators.map(|generator| {
            generator.cycles().flat_map(|cycle| {
                let step =
                    |place| Step { point: cycle[place] as usize, opens: place == 0, closes: place + 1 == cycle.len() };
                (0..cycle.len()).map(step)
            })
        })
    }
}

impl<const N: usize> AnyGraph for SmallGraph<N> {
    type Index = u8;
    type Form<'a> = SmallForm<'a, N>;
    type Group<'a> = SmallGroup<N>;

    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn edge_count(&self) -> usize {
        self.edge_count()
    }

    fn is_directed(&self) -> bool {
        self.is_directed()
    }

    #[inline]
    fn has_colors(&self) -> bool {
        self.colors().iter().any(|&color| color != 0)
    }

    fn to_graph(&self) -> Result<Cow<'_, Graph>, Error> {
        self.try_into().map(Cow::Owned)
    }

    fn relabeled(&self, labeling: &Labeling) -> Result<Self, Error> {
        self.relabeled(&SmallLabeling::from_new_of_old(labeling.new_of_old().iter().map(|new| new.index()))?)
    }

    #[inline]
    fn append_uncolored_line(&self, format: Format, out: &mut Vec<u8>) -> Result<(), Error> {
        self.append_uncolored_line(format, out)
    }

    #[inline]
    fn append_class_key(&self, _: &Labels, engine: &mut Engine, key: &mut Vec<u8>) -> Result<(), Error> {
        engine.hold_small(size_of::<Self>())?;
        engine.solve(|solver| Classify::append_class_key(self, solver, key))
    }

    #[inline]
    fn with_form(&self, engine: &mut Engine, then: impl FnOnce(Self::Form<'_>) -> Outcome) -> Outcome {
        let mut watch = engine.start_small(size_of::<Self>())?;
        let result = match has_own_tree::<N>(engine.scheme) {
            true => latest_form(self, &mut watch).map(|(form, _)| form),
            false => self.canonical_form_until(|done| watch.cancels(done)),
        };
        engine.end_small(&watch)?;
        then(SmallForm { graph: result.as_ref().map_err(|&error| error)?, scheme: engine.scheme })
    }

    #[inline]
    fn with_labeling(&self, engine: &mut Engine, then: impl FnOnce(&Self, &[Self::Index]) -> Outcome) -> Outcome {
        let mut watch = engine.start_small(size_of::<(Self, SmallLabeling<N>)>())?;
        let result = match has_own_tree::<N>(engine.scheme) {
            true => latest_form(self, &mut watch),
            false => self.canonize_until(|done| watch.cancels(done)),
        };
        engine.end_small(&watch)?;
        let (graph, labeling) = result.as_ref().map_err(|&error| error)?;
        then(graph, labeling.new_of_old())
    }

    #[inline]
    fn with_group(&self, engine: &mut Engine, then: impl FnOnce(&Self::Group<'_>) -> Outcome) -> Outcome {
        let mut watch = engine.start_small(size_of::<SmallGroup<N>>())?;
        let result = self.automorphisms_until(|done| watch.cancels(done));
        engine.end_small(&watch)?;
        then(result.as_ref().map_err(|&error| error)?)
    }
}

/// Whether the form differs from that of [`SmallGraph`], which is frozen.
#[inline]
fn has_own_tree<const N: usize>(scheme: Scheme) -> bool {
    N > 16 && scheme == Scheme::Latest
}

fn latest_form<const N: usize>(
    graph: &SmallGraph<N>,
    watch: &mut Watch,
) -> Result<(SmallGraph<N>, SmallLabeling<N>), Error> {
    let (form, labeling) = SmallEdgeColoredGraph::<N, 0>::from(*graph).canonize_until(|done| watch.cancels(done))?;
    Ok((*form.graph(), labeling))
}

pub struct SmallForm<'a, const N: usize> {
    graph: &'a SmallGraph<N>,
    scheme: Scheme,
}

impl<const N: usize> Form for SmallForm<'_, N> {
    type Graph = SmallGraph<N>;

    fn graph(&self) -> &SmallGraph<N> {
        self.graph
    }

    fn append_certificate(&self, labels: &Labels, out: &mut Vec<u8>) -> Result<(), Error> {
        debug_assert!(labels.is_empty(), "the one-line formats have no labels");
        self.graph.append_certificate(self.scheme, out)
    }
}

impl<const N: usize> Group for SmallGroup<N> {
    #[inline]
    fn order(&self) -> Order<'_> {
        let order = self.order();
        let big = || order.to_string().bytes().fold(BigUint::ZERO, |high, digit| high * 10u8 + (digit - b'0'));
        order
            .to_u128()
            .and_then(|order| order.try_into().ok())
            .map_or_else(|| Order::Big(Cow::Owned(big())), Order::Word)
    }

    fn orbits(&self) -> &[impl VertexIndex] {
        self.orbits()
    }

    #[inline]
    fn orbit_cycles(&self) -> Result<impl Iterator<Item = Step>, Error> {
        Ok(cycles::of_small_orbits::<N>(self.orbits()))
    }

    #[inline]
    fn generators(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = Step>> {
        self.generators().map(cycles::of_small_images)
    }
}
