//! The key of an isomorphism class.
//!
//! It is the form in graph6 if that has at most 64 vertices and graph6 loses nothing of it. Otherwise it is a zero,
//! which graph6 lacks, and the certificate. `isotrace dedup --shard` cuts by these bytes, so under the frozen schemes
//! they must not change.

use alloc::{string::String, vec::Vec};

use crate::{
    Error, Graph, LabeledGraph, Labels, Scheme, SmallGraph, Solver, fallible,
    format::{DiagnosticKind, ReadOptions, Record},
    small::MAX_VERTICES,
    structure::Structure,
};

const CERTIFICATE_MARK: u8 = 0;
/// The length of graph6 for 64 vertices.
const MAX_GRAPH6_BYTES: usize = 340;

/// What has an isomorphism class: a graph with labels or without, a [`Structure`], or a line of graph6, sparse6 or digraph6.
///
/// A graph has the same class in every type that holds it. See [`Classes`](crate::Classes).
pub trait Classify {
    /// Appends the key of the class, within the solver's limits.
    ///
    /// Keys of one scheme and release are equal exactly if their graphs are isomorphic. They are quicker to find than a
    /// [`Certificate`](crate::Certificate), which is the one to store.
    ///
    /// # Errors
    /// If a limit is reached, or a line of text is no graph. `key` is then as it was.
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error>;
}

impl<T: Classify + ?Sized> Classify for &T {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        (**self).append_class_key(solver, key)
    }
}

impl Classify for Graph {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        (self, &Labels::default()).append_class_key(solver, key)
    }
}

impl Classify for LabeledGraph {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        (self.graph(), self.labels()).append_class_key(solver, key)
    }
}

/// The structure of a record that has one, and otherwise its graph.
impl Classify for Record {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        match self.to_structure()? {
            Some(structure) => structure.append_class_key(solver, key),
            None => (self.graph(), self.labels()).append_class_key(solver, key),
        }
    }
}

/// A colored graph, and what its colors stand for.
impl Classify for (&Graph, &Labels) {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        let (graph, labels) = *self;
        let fits_rows = graph.vertex_count() <= MAX_VERTICES
            && labels.is_empty()
            && !(graph.has_edge_colors() || graph.has_parallel_edges());
        if fits_rows && takes_rows(solver) {
            return match graph.vertex_count() {
                ..=16 => append_of_rows::<16>(&graph.try_into()?, solver, key),
                _ => append_of_rows::<MAX_VERTICES>(&graph.try_into()?, solver, key),
            };
        }
        let form = solver.canonical_form(graph)?;
        if fits_rows && append_graph6(&SmallGraph::<MAX_VERTICES>::try_from(form.graph())?, key)? {
            return Ok(());
        }
        append_certificate(key, |key| labels.append_certificate(form, key))
    }
}

impl<const N: usize> Classify for SmallGraph<N> {
    #[inline]
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        if takes_rows(solver) {
            append_of_rows(self, solver, key)
        } else {
            Graph::try_from(self)?.append_class_key(solver, key)
        }
    }
}

/// No structure is in the class of a graph.
impl Classify for Structure {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        let certificate = self.certificate(solver)?;
        key.try_reserve(1 + certificate.as_bytes().len())?;
        key.push(CERTIFICATE_MARK);
        key.extend_from_slice(certificate.as_bytes());
        Ok(())
    }
}

/// One line of graph6, sparse6 or digraph6, without its end.
impl Classify for [u8] {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        const NO_GRAPH: Error = Error::Invalid { cause: "the line is not a graph in graph6, sparse6 or digraph6" };
        let options = ReadOptions::default();
        if let Ok(graph) = SmallGraph::<16>::from_line(self, &options) {
            return graph.append_class_key(solver, key);
        }
        if let Ok(graph) = SmallGraph::<MAX_VERTICES>::from_line(self, &options) {
            return graph.append_class_key(solver, key);
        }
        match Record::from_line(self, 1, &options) {
            Ok(Some(record)) => record.append_class_key(solver, key),
            Err(diagnostic) if diagnostic.kind() == DiagnosticKind::OutOfMemory => Err(Error::OutOfMemory),
            _ => Err(NO_GRAPH),
        }
    }
}

/// One line of graph6, sparse6 or digraph6, without its end.
impl Classify for str {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        self.as_bytes().append_class_key(solver, key)
    }
}

/// One line of graph6, sparse6 or digraph6, without its end.
impl Classify for String {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        self.as_bytes().append_class_key(solver, key)
    }
}

/// Whether the solver's scheme leaves small graphs to the small kernel.
#[inline]
fn takes_rows(solver: &Solver) -> bool {
    !matches!(solver.options.scheme, Scheme::OneDim | Scheme::TwoDim)
}

/// Runs the small kernel on the solver's meter, which saves building and relabeling adjacency lists.
fn append_of_rows<const N: usize>(graph: &SmallGraph<N>, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
    let (mut form, scheme) = (Err(Error::Cancelled), solver.options.scheme);
    solver.metered(|meter| {
        let mut count_refinement = || {
            meter.stats.refinements += 1;
            meter.tick(4 * graph.vertex_count())
        };
        count_refinement()?;
        let mut within_limits = Ok(());
        form = small_form(graph, scheme, |_| {
            within_limits = count_refinement();
            within_limits.is_err()
        });
        within_limits
    })?;
    let form = form.as_ref().map_err(|&error| error)?;
    if append_graph6(form, key)? {
        return Ok(());
    }
    // These bytes only spell out the form. Asked for those of `latest`, the graph would be canonized again.
    append_certificate(key, |key| form.append_certificate(Scheme::Auto, key))
}

#[inline]
fn small_form<const N: usize>(
    graph: &SmallGraph<N>,
    scheme: Scheme,
    cancel: impl FnMut(u64) -> bool,
) -> Result<SmallGraph<N>, Error> {
    match scheme {
        // Up to 16 vertices, `latest` has the form of `auto`.
        #[cfg(feature = "latest")]
        Scheme::Latest if N > 16 => {
            let graph = crate::SmallEdgeColoredGraph::<N, 0>::from(*graph);
            graph.canonize_until(cancel).map(|(form, _)| *form.graph())
        }
        _ => graph.canonical_form_until(cancel),
    }
}

/// Tells whether graph6 holds all of the form, and appends nothing if not.
#[inline]
fn append_graph6<const N: usize>(form: &SmallGraph<N>, key: &mut Vec<u8>) -> Result<bool, Error> {
    let mut line = [0; MAX_GRAPH6_BYTES];
    let Ok(length) = form.write_graph6(&mut line) else { return Ok(false) };
    key.try_reserve(length)?;
    key.extend_from_slice(&line[..length]);
    Ok(true)
}

fn append_certificate(key: &mut Vec<u8>, append: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>) -> Result<(), Error> {
    let start = key.len();
    fallible::push(key, CERTIFICATE_MARK)?;
    append(key).inspect_err(|_| key.truncate(start))
}
