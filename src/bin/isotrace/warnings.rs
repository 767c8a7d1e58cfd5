//! Keeps a long stream from giving one warning for each of its graphs.

use std::collections::BTreeMap;

/// How often a warning of one kind is shown.
const SHOWN: u64 = 3;

pub struct Warning {
    /// The file and line, or nothing.
    pub place: String,
    pub cause: String,
}

impl Warning {
    pub fn new(place: impl ToString, cause: impl Into<String>) -> Self {
        Self { place: place.to_string(), cause: cause.into() }
    }

    /// The letters of the cause outside its quotes. Warnings of one kind differ only in numbers and quoted input.
    fn kind(&self) -> String {
        let unescaped = self.cause.replace(r"\\", "").replace("\\\"", "");
        unescaped.split('"').step_by(2).flat_map(str::chars).filter(|letter| letter.is_alphabetic()).collect()
    }
}

/// For each kind, how many warnings have come, and the cause of the last that was shown.
pub struct Counts(BTreeMap<String, (u64, String)>);

impl Counts {
    pub const fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// Counts the warning, and returns its text if it is to be shown.
    pub fn add(&mut self, warning: &Warning) -> Option<String> {
        let (count, last) = self.0.entry(warning.kind()).or_default();
        *count += 1;
        (*count <= SHOWN).then(|| {
            last.clone_from(&warning.cause);
            format!("{}{}{last}", warning.place, if warning.place.is_empty() { "" } else { ": " })
        })
    }

    /// A line for each kind of which some were not shown.
    pub fn summary(&self) -> impl Iterator<Item = String> {
        let repeated = self.0.values().filter(|(count, _)| *count > SHOWN);
        repeated.map(|(count, cause)| format!("{} more of this kind, {count} in all: {cause}", count - SHOWN))
    }
}
