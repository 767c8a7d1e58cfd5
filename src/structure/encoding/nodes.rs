//! Splits each moving container into what no automorphism changes, its *template*, and the items in its *slots*.
//!
//! The template and the links of a node tell its value. So a permutation that keeps both carries values onto values, and
//! one that fixes every point fixes every node. Items that may trade places share a slot.

use alloc::vec::Vec;

use super::{
    NONE,
    fixed::{Fixed, count_copies},
};
use crate::{
    Error, Result, fallible,
    meter::Meter,
    sort::Sort,
    structure::{
        Body, Kind,
        lists::{Lists, Palette, TOO_LARGE, append},
    },
};

/// The first word of a template: whether its nodes can do without a vertex. Only a node that no other links to can.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    OnOnePoint,
    OnTwoPoints,
    Other,
    /// A part of a cycle or of an oriented value.
    Part,
}

/// The words of a template are its class, its number of slots, a height, a mark, and then these tags with their numbers.
#[derive(Clone, Copy)]
pub(super) enum Tag {
    Kind,
    Count,
    Fixed,
    Slot,
}

const HEADER: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Template {
    pub class: Class,
    pub slots: u32,
}

pub(super) struct Nodes {
    /// In an order that survives relabeling.
    pub templates: Vec<Template>,
    pub template_of: Vec<u32>,
    /// By node: what links call it. That is its value, or for a part a number past all values.
    pub names: Vec<u32>,
    pub name_count: u32,
    /// By node: a slot and a name for each link, ascending by slot.
    links: Lists,
}

impl Nodes {
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// The template and the links of each node.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (u32, &[[u32; 2]])> {
        self.template_of.iter().copied().zip(self.links.range(0..self.len()).map(|links| links.as_chunks().0))
    }

    /// Each is a slot and the name of what is in it.
    #[inline]
    pub fn links(&self, node: usize) -> &[[u32; 2]] {
        self.links.get(node).as_chunks().0
    }
}

pub(super) struct Writer<'a> {
    pub body: &'a Body,
    pub fixed: &'a Fixed,
    nodes: Nodes,
    palette: Palette,
    /// By value: how often it is an item of a moving container, up to 2.
    uses: Vec<u8>,
    /// By value: whether the node of its one user has taken it in.
    is_absorbed: Vec<bool>,
    pub too_long: Vec<u32>,
    /// The node that is being written.
    words: Vec<u32>,
    links: Vec<[u32; 2]>,
    /// By value: its slot in the sequence that is being written.
    slots: Vec<u32>,
    open: Vec<&'a [u32]>,
    counted: Vec<(u32, u32)>,
}

impl<'a> Writer<'a> {
    /// The nodes of a body, and the oriented values that are too long to have any.
    pub fn write(body: &'a Body, fixed: &'a Fixed, max_bytes: usize, meter: &mut Meter) -> Result<(Nodes, Vec<u32>)> {
        let (len, count) = (body.len() as usize, body.containers().len());
        let nodes = Nodes {
            templates: Vec::new(),
            template_of: fallible::with_capacity(count)?,
            names: fallible::with_capacity(count)?,
            name_count: body.len(),
            links: Lists::with_capacity(count, 2 * body.items.words.len())?,
        };
        let mut writer = Self {
            body,
            fixed,
            nodes,
            palette: Palette::default(),
            uses: fallible::filled(len, 0)?,
            is_absorbed: fallible::filled(len, false)?,
            too_long: Vec::new(),
            words: Vec::new(),
            links: Vec::new(),
            slots: fallible::filled(len, NONE)?,
            open: Vec::new(),
            counted: Vec::new(),
        };
        let is_moving = |container: &u32| fixed.number(*container).is_none();
        for (_, run) in body.runs().filter(|(level, _)| level.height > 1) {
            for &item in run.filter(is_moving).flat_map(|container| body.items(container)) {
                writer.uses[item as usize] = 2.min(writer.uses[item as usize] + 1);
            }
        }
        // From the top down, so that a node absorbs values before their turn comes.
        for (level, run) in fallible::collect(body.runs())?.into_iter().rev() {
            let (is_flat, mut model) = (level.height == 1 && level.kind <= Kind::Set, None);
            for (container, items) in run.clone().zip(body.items_of(run)) {
                if !is_moving(&container) || writer.is_absorbed[container as usize] {
                    continue;
                }
                let is_simple = is_flat && (level.kind == Kind::Set || is_short_and_distinct(items));
                if !(is_simple && writer.copy_node(container, items, model)?) {
                    let before = writer.nodes.links.words.len();
                    writer.write_node(container)?;
                    meter.tick(writer.nodes.links.words.len() - before)?;
                    // An oriented value can take a thousand times its own size.
                    if size_of_val(&writer.nodes.links.words[..]) > max_bytes {
                        return Err(Error::MemoryLimit { limit: max_bytes });
                    }
                    model = is_simple.then_some((container, items));
                }
            }
        }
        writer.finish()
    }

    fn finish(mut self) -> Result<(Nodes, Vec<u32>)> {
        let (templates, ranks) = self.palette.finish()?;
        self.nodes.template_of.iter_mut().for_each(|template| *template = ranks[*template as usize]);
        let classes = [Class::OnOnePoint, Class::OnTwoPoints, Class::Other, Class::Part];
        let template = |words: &[u32]| Template { class: classes[words[0] as usize], slots: words[1] };
        self.nodes.templates = fallible::collect(templates.range(0..templates.len()).map(template))?;
        Ok((self.nodes, self.too_long))
    }

    #[inline]
    pub fn word(&mut self, tag: Tag, number: u32) -> Result<()> {
        fallible::push(&mut self.words, number << 2 | tag as u32)
    }

    #[inline]
    pub fn link(&mut self, slot: u32, name: u32) -> Result<()> {
        fallible::push(&mut self.links, [slot, name])
    }

    /// Adds a node that belongs to `container`, and returns its name. Its height shows which way a link goes.
    pub fn part(&mut self, container: u32, description: [u32; 2], links: &[[u32; 2]]) -> Result<u32> {
        let name = self.nodes.name_count;
        self.nodes.name_count = name.checked_add(1).ok_or(TOO_LARGE)?;
        let height = self.body.height(container).into();
        let words = [Class::Part as u32, slot_count(links), height, description[0], description[1]];
        self.nodes.push(name, self.palette.number(&words)?, links)?;
        Ok(name)
    }

    /// A shortcut for the rows of a table: it gives a set or sequence of distinct leaves the template and the slots of
    /// the last node if that, the `model`, differs from it in points alone. It tells whether it did.
    #[inline]
    fn copy_node(&mut self, name: u32, items: &[u32], model: Option<(u32, &[u32])>) -> Result<bool> {
        let (Some((model, others)), points) = (model, self.body.points) else { return Ok(false) };
        let standing = |name: u32| (self.uses[name as usize] == 0, self.fixed.marks.of[name as usize]);
        if items.len() != others.len() || standing(name) != standing(model) {
            return Ok(false);
        }
        let mut linked = 0;
        for (&item, &other) in items.iter().zip(others) {
            if item.max(other) < points {
                self.links[linked][1] = item;
                linked += 1;
            } else if item != other {
                return Ok(false);
            }
        }
        self.nodes.push(name, self.nodes.template_of[self.nodes.len() - 1], &self.links).map(|()| true)
    }

    fn write_node(&mut self, name: u32) -> Result<()> {
        self.words.clear();
        self.links.clear();
        append(&mut self.words, &[0; HEADER])?;
        let mut container = name;
        if self.body.level(name).kind == Kind::Sequence {
            self.write_sequence(name)?;
            // A sequence around one container only decorates it, as a weight does an edge.
            if let [[_, only]] = self.links[..]
                && self.is_private(only)
            {
                (container, self.is_absorbed[only as usize]) = (only, true);
                self.links.clear();
            }
        }
        match self.body.level(container).kind {
            Kind::Sequence => {}
            kind => {
                self.word(Tag::Kind, kind as u32)?;
                match kind {
                    Kind::Cycle | Kind::ReversibleCycle => self.write_cycle(container)?,
                    Kind::Oriented => self.write_oriented(container)?,
                    _ => self.write_bag(self.body.items(container))?,
                }
            }
        }
        let is_on_points = self.uses[name as usize] == 0 && self.links.iter().all(|link| link[1] < self.body.points);
        let class = match self.links.len() {
            1 if is_on_points => Class::OnOnePoint,
            2 if is_on_points => Class::OnTwoPoints,
            _ => Class::Other,
        };
        let (height, mark) = (self.body.height(name).into(), self.fixed.marks.of[name as usize]);
        self.words[..HEADER].copy_from_slice(&[class as u32, slot_count(&self.links), height, mark]);
        self.nodes.push(name, self.palette.number(&self.words)?, &self.links)
    }

    /// Whether a moving value is a container that stands in one place only.
    #[inline]
    fn is_private(&self, value: u32) -> bool {
        value >= self.body.leaves() && self.uses[value as usize] == 1 && self.fixed.marks.of[value as usize] == 0
    }

    /// Takes in the private sequences inside it, so that ((a, b), c) is one node. Each distinct item gets a slot.
    fn write_sequence(&mut self, sequence: u32) -> Result<()> {
        let mut rest = self.body.items(sequence);
        self.word(Tag::Count, rest.len() as u32)?;
        loop {
            let Some(&item) = rest.split_off_first() else {
                let Some(outer) = self.open.pop() else { break };
                rest = outer;
                continue;
            };
            if let Some(number) = self.fixed.number(item) {
                self.word(Tag::Fixed, number)?;
            } else if self.is_private(item) && self.body.level(item).kind == Kind::Sequence {
                self.is_absorbed[item as usize] = true;
                fallible::push(&mut self.open, core::mem::replace(&mut rest, self.body.items(item)))?;
                self.word(Tag::Count, rest.len() as u32)?;
            } else {
                if self.slots[item as usize] == NONE {
                    self.slots[item as usize] = self.links.len() as u32;
                    self.link(self.links.len() as u32, item)?;
                }
                self.word(Tag::Slot, self.slots[item as usize])?;
            }
        }
        self.links.iter().for_each(|link| self.slots[link[1] as usize] = NONE);
        Ok(())
    }

    /// Items with equally many copies share a slot. Copies must be neighbors in `items`.
    pub fn write_bag(&mut self, items: &[u32]) -> Result<()> {
        let start = self.words.len();
        for number in items.iter().filter_map(|&item| self.fixed.number(item)) {
            fallible::push(&mut self.words, number << 2 | Tag::Fixed as u32)?;
        }
        self.words[start..].sort_in_place();

        let mut counted = core::mem::take(&mut self.counted);
        count_copies(items, &mut counted)?;
        counted.retain(|entry| self.fixed.number(entry.1).is_none());
        for (slot, class) in counted.chunk_by(|a, b| a.0 == b.0).enumerate() {
            self.word(Tag::Slot, class[0].0)?;
            self.word(Tag::Count, class.len() as u32)?;
            class.iter().try_for_each(|entry| self.link(slot as u32, entry.1))?;
        }
        self.counted = counted;
        Ok(())
    }
}

impl Nodes {
    #[inline(always)]
    fn push(&mut self, name: u32, template: u32, links: &[[u32; 2]]) -> Result<()> {
        fallible::push(&mut self.names, name)?;
        fallible::push(&mut self.template_of, template)?;
        self.links.push(links.as_flattened())
    }
}

#[inline]
fn is_short_and_distinct(items: &[u32]) -> bool {
    match *items {
        [a, b] => a != b,
        [a, b, c] => a != b && a != c && b != c,
        _ => items.len() <= 8 && (1..items.len()).all(|place| !items[..place].contains(&items[place])),
    }
}

/// The last link is in the last slot.
fn slot_count(links: &[[u32; 2]]) -> u32 {
    links.last().map_or(0, |link| link[0] + 1)
}
