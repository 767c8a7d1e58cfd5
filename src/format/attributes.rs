//! Picks the attributes or columns that count, and makes a label of them.

use alloc::{string::String, vec::Vec};
use core::fmt;

use super::{Diagnostic, Excerpt, Palette, StringSet};
use crate::{Error, Label, fallible};

/// The most attributes that a message names.
const SHOWN: usize = 40;

/// The attributes of the vertices, or of the edges, of one graph.
pub(super) struct Selection<'a> {
    pub palette: Palette,
    /// "vertex" or "edge".
    owner: &'static str,
    wanted: &'a [String],
    /// For each wanted attribute, its value on the present element, and whether the file knows it.
    values: Vec<(Option<Label>, bool)>,
    unused: StringSet,
    any_element: bool,
}

impl<'a> Selection<'a> {
    pub fn new(owner: &'static str, wanted: &'a [String]) -> Result<Self, Error> {
        let values = fallible::collect(wanted.iter().map(|_| (None, false)))?;
        Ok(Self {
            palette: Palette::default(),
            owner,
            wanted,
            values,
            unused: StringSet::default(),
            any_element: false,
        })
    }

    /// The place of the attribute among those that count.
    pub fn place(&mut self, name: &[u8]) -> Option<usize> {
        let place = self.wanted.iter().position(|wanted| wanted.as_bytes() == name)?;
        self.values[place].1 = true;
        Some(place)
    }

    /// Like [`place`](Self::place), but an attribute that does not count is noted for the warning.
    pub fn offer(&mut self, name: &[u8]) -> Result<Option<usize>, Error> {
        let place = self.place(name);
        if place.is_none() && self.unused.list.len() <= SHOWN {
            self.unused.insert(name)?;
        }
        Ok(place)
    }

    #[cfg(feature = "graphml")]
    pub fn is_set(&self, place: usize) -> bool {
        self.values[place].0.is_some()
    }

    pub fn set(&mut self, place: usize, value: Label) -> Result<(), Diagnostic> {
        match self.values[place].0.replace(value) {
            Some(_) => Err(diagnostic!("one {} has {} twice", self.owner, Excerpt(self.wanted[place].as_bytes()))),
            None => Ok(()),
        }
    }

    /// Ends the present element, and returns its color in the palette.
    pub fn take(&mut self, line: u64) -> Result<u32, Error> {
        self.any_element = true;
        let label = match &mut self.values[..] {
            [] | [(None, _)] => return Ok(0),
            [(value, _)] => value.take().map_or_else(Label::none, Ok)?,
            values => {
                let none = Label::none()?;
                let tuple = Label::tuple(values.iter().map(|(value, _)| value.as_ref().unwrap_or(&none)))?;
                values.iter_mut().for_each(|(value, _)| *value = None);
                tuple
            }
        };
        self.palette.color(label, line)
    }

    /// Fails if an attribute was asked for that nothing has: its name may be mistyped.
    pub fn check(&self) -> Result<(), Diagnostic> {
        let missing = self.wanted.iter().zip(&self.values).find(|(_, value)| self.any_element && !value.1);
        let Some((name, _)) = missing else { return Ok(()) };
        let (owner, name) = (self.owner, Excerpt(name.as_bytes()));
        Err(match self.unused.list.is_empty() {
            true => diagnostic!("there is no {owner} attribute {name}"),
            false => diagnostic!("there is no {owner} attribute {name}, but there are {self}"),
        })
    }

    /// Checks each selection, and names all attributes that went unused in one warning.
    pub fn report(selections: &[&Self], line: u64, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        selections.iter().try_for_each(|selection| selection.check()).map_err(|error| error.at(line))?;
        let mut unused = selections.iter().filter(|selection| !selection.unused.list.is_empty());
        match (unused.next(), unused.next()) {
            (Some(first), Some(second)) => diagnostic!(UnusedAttribute, "not used: {first}, and {second}"),
            (Some(only), None) => diagnostic!(UnusedAttribute, "not used: {only}"),
            _ => return Ok(()),
        }
        .warn(line, warnings)
    }
}

/// The attributes that went unused.
impl fmt::Display for Selection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} attributes", self.owner)?;
        for (place, name) in self.unused.list.iter().take(SHOWN).enumerate() {
            write!(f, "{} {}", if place == 0 { "" } else { "," }, Excerpt(name))?;
        }
        f.write_str(if self.unused.list.len() > SHOWN { " and more" } else { "" })
    }
}
