//! Carries the answers for a contracted piece back to the inner vertices of its chains.

use alloc::vec::Vec;

use crate::{
    Result, VertexIndex,
    group::{Generator, Generators},
    meter::Meter,
    sort::Sort,
};

/// A chain seen from one of its ends.
#[derive(Clone, Copy)]
pub(super) struct Spoke<I> {
    /// The other end, among the kept vertices.
    pub end: I,
    pub kind: u32,
    /// Where its inner vertices are listed, nearest first.
    pub start: u32,
    pub len: I,
}

#[derive(Default)]
pub(in crate::reduce) struct Lift<I> {
    /// Those of each kept vertex in turn, and where they start. Spokes to one end follow each other, ascending by kind.
    pub(super) spokes: Vec<Spoke<I>>,
    pub(super) starts: Vec<u32>,
    pub(super) inner: Vec<I>,
    images: Vec<I>,
    /// By vertex: the first spoke to it from the image at hand.
    toward: Vec<u32>,
    moved: Vec<I>,
    lifted: Generators<I>,
}

impl<I: VertexIndex> Spoke<I> {
    fn of(self, inner: &[I]) -> &[I] {
        &inner[self.start as usize..][..self.len.get()]
    }
}

impl<I: VertexIndex> Lift<I> {
    pub(super) fn prepare(&mut self, len: usize, meter: &mut Meter) -> Result<()> {
        meter.scratch(&mut self.toward, len)?;
        meter.tabulate(&mut self.images, len, I::new)?;
        meter.room(&mut self.moved, len)
    }

    /// The automorphism of the piece that does to the kept vertices what this one does.
    pub fn generator(
        &mut self,
        generator: Generator<'_, I>,
        kept: &[I],
        meter: &mut Meter,
    ) -> Result<Generator<'_, I>> {
        let Self { spokes, starts, inner, images, toward, moved, lifted } = self;
        for (vertex, image) in generator.moved() {
            images[kept[vertex].get()] = kept[image];
            moved.push(kept[vertex]);
        }
        let (slots, end) =
            (|vertex: usize| starts[vertex]..starts[vertex + 1], |own: Spoke<I>| kept[own.end.get()].get());
        for (vertex, image) in generator.moved() {
            slots(image).rev().for_each(|slot| toward[end(spokes[slot as usize])] = slot);
            for own in slots(vertex).map(|slot| spokes[slot as usize]).filter(|own| own.len.get() > 0) {
                let bundle = spokes[toward[images[end(own)].get()] as usize..].iter();
                let pairs = bundle.filter(|other| other.kind == own.kind).take(1).flat_map(|other| other.of(inner));
                for (&point, &image) in own.of(inner).iter().zip(pairs) {
                    if point != image && core::mem::replace(&mut images[point.get()], image) == point {
                        moved.push(point);
                    }
                }
            }
        }
        lifted.reset(images.len());
        lifted.reserve(moved.len(), meter)?;
        meter.tick(2 * moved.len())?;
        lifted.take_images(images, moved.drain(..));
        Ok(lifted.get(0))
    }

    /// The whole piece in canonical order, given the kept vertices in theirs. The chains follow by their ends and kinds.
    /// No generator can be lifted after this.
    pub fn order(&mut self, order: &[I], kept: &[I]) -> &[I] {
        let Self { spokes, starts, inner, images: positions, moved: whole, .. } = self;
        order.iter().enumerate().for_each(|(position, vertex)| positions[vertex.get()] = I::new(position));
        whole.clear();
        whole.extend(order.iter().map(|vertex| kept[vertex.get()]));
        for (position, vertex) in order.iter().enumerate() {
            let row = &mut spokes[starts[vertex.get()] as usize..starts[vertex.get() + 1] as usize];
            row.sort_in_place_by_key(|spoke| (positions[spoke.end.get()], spoke.kind));
            let onward = row.iter().filter(|spoke| positions[spoke.end.get()].get() > position);
            onward.for_each(|spoke| whole.extend(spoke.of(inner)));
        }
        whole
    }
}
