//! Certificates of structures, as `docs/structures.md` specifies them. They hold the structure, and not its graph.

use alloc::vec::Vec;

use super::{
    Certificate,
    bits::{BitReader, BitWriter, OUT_OF_RANGE, TRUNCATED},
    layout::Origin,
};
use crate::{
    Error, Label, Labels, Solver, fallible,
    structure::{Body, Builder, Form, Handle, Kind, Structure},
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
        let mut bytes = fallible::with_capacity(32 + self.structure().body.size())?;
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
            decode(&self.bytes)
        } else {
            Err(Error::Invalid { cause: "the certificate holds a graph, and not a structure" })
        }
    }
}

/// The bits that name any of `count` values. At least 1, so that the length of a certificate bounds its items.
fn width(count: u32) -> u32 {
    (count.max(2) - 1).ilog2() + 1
}

fn is_sorted(kind: Kind) -> bool {
    matches!(kind, Kind::Set | Kind::Bag)
}

/// Appends the certificate of a structure whose points ascend by label, as those of a form do.
pub(super) fn encode(origin: Origin, structure: &Structure, bytes: &mut Vec<u8>) -> Result<(), Error> {
    let Structure { labels, constants, body } = structure;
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
    for (level, run) in body.runs() {
        bits.gamma(run.len() as u32)?;
        bits.fixed(level.kind as u64, 3)?;
        encode_run(body, level.kind, run, &mut bits)?;
    }
    bits.gamma(0)?;
    bits.gamma(body.len() - 1 - body.root)?;
    bits.finish()
}

fn encode_run(body: &Body, kind: Kind, run: core::ops::Range<u32>, bits: &mut BitWriter<'_>) -> Result<(), Error> {
    let (width, mut last_first) = (width(run.start), 0);
    for items in body.items_of(run) {
        bits.gamma(items.len() as u32)?;
        if let Some(&first) = items.first() {
            bits.gamma(first - core::mem::replace(&mut last_first, first))?;
        }
        for pair in items.windows(2) {
            if is_sorted(kind) {
                bits.gamma(pair[1] - pair[0] - u32::from(kind == Kind::Set))?;
            } else {
                bits.fixed(pair[1].into(), width)?;
            }
        }
    }
    Ok(())
}

/// It reads more than [`encode`] writes, such as values out of order. Each point, value and item costs a bit or more.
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

    let mut items = Vec::new();
    while let count @ 1.. = bits.gamma()? {
        let kind = *Kind::ALL.get(bits.fixed(3)? as usize).ok_or(OUT_OF_RANGE)?;
        let (width, mut first) = (width(handles.len() as u32), 0u32);
        for _ in 0..count {
            items.clear();
            let mut item = 0;
            for place in 0..bits.gamma()? {
                item = if place == 0 {
                    first = first.saturating_add(bits.gamma()?);
                    first
                } else if is_sorted(kind) {
                    bits.gamma()?.saturating_add(item + u32::from(kind == Kind::Set))
                } else {
                    bits.fixed(width)?
                };
                fallible::push(&mut items, *handles.get(item as usize).ok_or(OUT_OF_RANGE)?)?;
            }
            fallible::push(&mut handles, builder.container(kind, &items)?)?;
        }
    }
    builder.build(*handles.iter().nth_back(bits.gamma()? as usize).ok_or(OUT_OF_RANGE)?)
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
