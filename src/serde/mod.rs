//! Serialization, in the shapes that `docs/stability.md` lists.
//!
//! Everything that is read goes through the public constructors, so no input can break an invariant. Results that only
//! a search can vouch for, forms and automorphism groups, are written but not read.

mod graph;
mod list;
mod word;

use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _, ser::SerializeStruct};
use list::{Items, List};

use crate::{Automorphisms, CanonicalForm, Labeling, Permutation, SmallLabeling, VertexIndex};

/// Vertices are written as `u32`, so that the index type leaves no mark in a binary format.
fn vertices<I: VertexIndex>(vertices: &[I]) -> impl Serialize {
    Items(move || vertices.iter().map(|vertex| vertex.index() as u32))
}

impl List<u32> {
    fn into_vertices(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().map(|vertex| vertex as usize)
    }
}

impl<I: VertexIndex> Serialize for Permutation<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        vertices(self.images()).serialize(serializer)
    }
}

impl<'de, I: VertexIndex> Deserialize<'de> for Permutation<I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_images(List::deserialize(deserializer)?.into_vertices()).map_err(D::Error::custom)
    }
}

/// The field names the direction, which a bare list would leave in doubt.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Labeling", deny_unknown_fields)]
struct LabelingFields<V> {
    new_of_old: V,
}

impl<I: VertexIndex> Serialize for Labeling<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        LabelingFields { new_of_old: vertices(self.new_of_old()) }.serialize(serializer)
    }
}

impl<'de, I: VertexIndex> Deserialize<'de> for Labeling<I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = LabelingFields::<List<u32>>::deserialize(deserializer)?;
        Self::from_new_of_old(fields.new_of_old.into_vertices()).map_err(D::Error::custom)
    }
}

impl<const N: usize> Serialize for SmallLabeling<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        LabelingFields { new_of_old: vertices(self.new_of_old()) }.serialize(serializer)
    }
}

impl<'de, const N: usize> Deserialize<'de> for SmallLabeling<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = LabelingFields::<List<u32>>::deserialize(deserializer)?;
        Self::from_new_of_old(fields.new_of_old.into_vertices()).map_err(D::Error::custom)
    }
}

/// To store a form and read it back, use its [`Certificate`](crate::Certificate).
impl<I: VertexIndex> Serialize for CanonicalForm<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("CanonicalForm", 4)?;
        fields.serialize_field("form_version", &self.version)?;
        fields.serialize_field("scheme", &self.scheme())?;
        fields.serialize_field("graph", self.graph())?;
        fields.serialize_field("labeling", self.labeling())?;
        fields.end()
    }
}

/// The order is a decimal string, and each generator a list of cycles.
impl<I: VertexIndex> Serialize for Automorphisms<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let generators = Items(|| self.generators().map(|generator| Items(move || generator.cycles().map(vertices))));
        let mut fields = serializer.serialize_struct("Automorphisms", 3)?;
        fields.serialize_field("order", &format_args!("{}", self.order()))?;
        fields.serialize_field("orbits", &vertices(self.orbits()))?;
        fields.serialize_field("generators", &generators)?;
        fields.end()
    }
}
