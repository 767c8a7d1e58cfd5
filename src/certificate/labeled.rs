//! Certificates that hold labels, as `docs/labels.md` specifies them.

use alloc::vec::Vec;

use super::{
    Certificate,
    layout::{self, Origin},
};
use crate::{CanonicalForm, Error, LabeledGraph, Labels, Solver, VertexIndex, fallible};

/// No form version is 0, so a certificate without labels never starts with this byte.
const MARK: u8 = 0;

/// Whether the certificate holds labels, and its bytes from the form version on.
pub(super) fn strip_mark(bytes: &[u8]) -> (bool, &[u8]) {
    bytes.strip_prefix(&[MARK]).map_or((false, bytes), |rest| (true, rest))
}

/// Appends what `colored` appends, between the mark and the tables if there are any.
fn enclose(
    labels: &Labels,
    bytes: &mut Vec<u8>,
    colored: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
) -> Result<(), Error> {
    if labels.is_empty() {
        return colored(bytes);
    }
    fallible::push(bytes, MARK)?;
    colored(bytes)?;
    labels.write(bytes)
}

pub(super) fn encode(origin: Origin, graph: &LabeledGraph, bytes: &mut Vec<u8>) -> Result<(), Error> {
    enclose(graph.labels(), bytes, |bytes| layout::encode(origin, graph.graph(), bytes))
}

/// Like [`layout::decode`], it reads more than [`encode`] writes, such as tables out of order.
pub(super) fn decode<I: VertexIndex>(bytes: &[u8]) -> Result<LabeledGraph<I>, Error> {
    let (marked, bytes) = strip_mark(bytes);
    let (graph, mut rest) = layout::decode(bytes)?;
    if !marked {
        return Ok(graph.into());
    }
    LabeledGraph::new(graph, &Labels::read_table(&mut rest)?, &Labels::read_table(&mut rest)?)
}

impl<I: VertexIndex> LabeledGraph<I> {
    /// The certificate in the solver's scheme, which holds the labels.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn certificate(&self, solver: &mut Solver<I>) -> Result<Certificate, Error> {
        self.labels().certificate(solver.canonical_form(self.graph())?)
    }
}

impl Labels {
    /// The certificate of a labeled graph, given the form of its [`graph`](LabeledGraph::graph).
    ///
    /// # Errors
    /// If the form's colors are not those of these tables, or memory runs out.
    pub fn certificate<I: VertexIndex>(&self, form: &CanonicalForm<I>) -> Result<Certificate, Error> {
        let mut bytes = Vec::new();
        self.append_certificate(form, &mut bytes)?;
        Ok(Certificate { origin: Origin::read(&bytes)?, bytes })
    }

    /// Appends the bytes of the [`certificate`](Self::certificate). None is a prefix of another.
    ///
    /// # Errors
    /// As for [`certificate`](Self::certificate). The buffer is then as it was.
    pub fn append_certificate<I: VertexIndex>(
        &self,
        form: &CanonicalForm<I>,
        buffer: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let graph = form.graph();
        let edge_colors =
            if graph.has_edge_colors() { &graph.edge_colors[..] } else { &[0][..graph.edge_count().min(1)] };
        if !(indexes_all(graph.colors(), self.vertex_table().len())?
            && indexes_all(edge_colors, self.edge_table().len())?)
        {
            return Err(Error::Invalid { cause: "the form is not of the graph that the labels belong to" });
        }
        let start = buffer.len();
        enclose(self, buffer, |bytes| form.append_certificate(bytes)).inspect_err(|_| buffer.truncate(start))
    }
}

/// Whether there is no table, or the colors are exactly its indices. Other bytes would not decode.
fn indexes_all(colors: &[u32], table_length: usize) -> Result<bool, Error> {
    let mut used = fallible::filled(table_length, false)?;
    let mut mark = |&color: &u32| used.get_mut(color as usize).map(|used| *used = true).is_some();
    Ok(table_length == 0 || colors.iter().all(&mut mark) && !used.contains(&false))
}
