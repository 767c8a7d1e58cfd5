//! Certificates of structures, as `docs/structures.md` specifies them. They hold the structure, and not its graph.

use alloc::vec::Vec;

use super::{
    Certificate,
    bits::{BitReader, BitWriter, OUT_OF_RANGE, TRUNCATED},
    layout::Origin,
    runs,
};
use crate::{
    Error, Label, Labels, Solver, fallible,
    structure::{Builder, Form, Handle, Set, Structure},
};

/// After one zero byte a graph's certificate has its form version, which is never 0.
pub(super) const MARK: [u8; 2] = [0, 0];

impl Structure {
    /// The certificate in the solver's scheme. It holds the canonical form, and equals no graph's.
    ///
    /// ```
    /// use isotrace::{Certificate, Solver, structure::{Cycle, Structure}};
    ///
    /// let (ring, mut solver) = (Structure::new(4, Cycle([2, 0, 3, 1]))?, Solver::default());
    /// let stored = ring.certificate(&mut solver)?.into_bytes();
    /// assert_eq!(Certificate::from_bytes(&stored)?.to_structure()?, ring.canonical_form(&mut solver)?.into_structure());
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn certificate(&self, solver: &mut Solver) -> Result<Certificate, Error> {
        self.canonical_form(solver)?.certificate()
    }
}

impl Form {
    /// This form as compact bytes to compare, hash and store.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn certificate(&self) -> Result<Certificate, Error> {
        let origin = Origin { version: self.scheme().form_version() as u8, scheme: self.scheme() };
        let mut bytes = fallible::with_capacity(64 + self.structure().body.size() / 4)?;
        encode(origin, self.structure(), &mut bytes)?;
        Ok(Certificate { origin, bytes })
    }
}

impl Certificate {
    /// Whether it holds a structure, and not a graph.
    pub fn is_structure(&self) -> bool {
        self.bytes.starts_with(&MARK)
    }

    /// The canonical structure.
    ///
    /// # Errors
    /// If the certificate holds a graph.
    pub fn to_structure(&self) -> Result<Structure, Error> {
        if self.is_structure() {
            decode(&self.bytes)?.with_graph()
        } else {
            Err(Error::Invalid { cause: "the certificate holds a graph, and not a structure" })
        }
    }
}

/// Appends the certificate of a structure whose points ascend by label, as those of a form do.
pub(super) fn encode(origin: Origin, structure: &Structure, bytes: &mut Vec<u8>) -> Result<(), Error> {
    let Structure { labels, constants, body, .. } = structure;
    [MARK, [origin.version, origin.scheme_bits()]]
        .iter()
        .flatten()
        .try_for_each(|&byte| fallible::push(bytes, byte))?;
    Labels::write_table(labels, bytes)?;
    Labels::write_table(constants, bytes)?;

    let mut bits = BitWriter::new(bytes);
    bits.gamma(body.points)?;
    for point in 0..body.points as usize {
        let step = body.color(point).checked_sub(body.color(point.saturating_sub(1))).filter(|&step| step < 2);
        bits.fixed(step.ok_or(Error::Invalid { cause: "the labels of a form must ascend" })?.into(), 1)?;
    }
    let mut is_relation = false;
    for (level, run) in body.runs() {
        is_relation = body.is_set_of_all(level, run.len());
        bits.gamma(run.len() as u32)?;
        runs::write(body, level.kind, run, &mut bits)?;
        if is_relation {
            break;
        }
    }
    bits.gamma(0)?;
    bits.gamma(if is_relation { 0 } else { body.len() - body.root })?;
    bits.finish()
}

/// It reads more than [`encode`] writes, such as values out of order. Its work is linear in the bytes.
pub(super) fn decode(bytes: &[u8]) -> Result<Structure, Error> {
    let mut rest = bytes.get(MARK.len() + 2..).ok_or(TRUNCATED)?;
    let (labels, constants) = (Labels::read_table(&mut rest)?, Labels::read_table(&mut rest)?);
    let mut bits = BitReader::new(rest);
    let points = bits.gamma()?;
    if u64::from(points) > bits.bits_left() {
        return Err(TRUNCATED);
    }
    let (mut builder, mut handles) = (Builder::new(points as usize)?, Vec::new());
    decode_points(points as usize, &labels, &mut bits, &mut builder, &mut handles)?;
    constants.iter().try_for_each(|constant| fallible::push(&mut handles, builder.add(constant)?))?;

    let mut last_run = handles.len();
    while let count @ 1.. = bits.gamma()? {
        last_run = handles.len();
        runs::read(count, points, &mut bits, &mut builder, &mut handles)?;
    }
    match bits.gamma()?.checked_sub(1) {
        None => builder.build_without_graph(Set(&handles[last_run..])),
        Some(later) => builder.build_without_graph(handles.iter().nth_back(later as usize).ok_or(OUT_OF_RANGE)?),
    }
}

fn decode_points(
    count: usize,
    labels: &[Label],
    bits: &mut BitReader<'_>,
    builder: &mut Builder,
    handles: &mut Vec<Handle>,
) -> Result<(), Error> {
    let mut color = 0;
    for point in 0..count {
        let step = bits.fixed(1)? as usize;
        color += step;
        if point == 0 || step == 1 {
            builder.set_label(point, labels.get(color).ok_or(OUT_OF_RANGE)?)?;
        } else {
            // Looking the label up again would cost its length for each point.
            builder.copy_label(point - 1, point);
        }
        fallible::push(handles, builder.add(point)?)?;
    }
    Ok(())
}
