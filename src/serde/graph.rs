//! Graphs of both types, in one shape.

use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::list::{Items, List};
use crate::{Error, Graph, GraphBuilder, Repeats, SmallGraph, VertexIndex};

/// There is no vertex count to trust: each vertex is paid for by its entry in `colors`.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Graph", deny_unknown_fields)]
struct Fields<Colors, Edges> {
    directed: bool,
    colors: Colors,
    edges: Edges,
}

impl Fields<List<u32>, List<(u32, u32, u32)>> {
    fn build<I: VertexIndex>(self) -> Result<Graph<I>, Error> {
        let mut builder = GraphBuilder::new(self.colors.0.len(), self.directed)?.repeats(Repeats::Keep);
        for (from, to, color) in self.edges.0 {
            builder.add_colored_edge(from as usize, to as usize, color)?;
        }
        builder.build()?.with_colors(&self.colors.0)
    }
}

impl<I: VertexIndex> Serialize for Graph<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let edges = Items(|| self.edges().map(|edge| (edge.from as u32, edge.to as u32, edge.color)));
        Fields { directed: self.is_directed(), colors: self.colors(), edges }.serialize(serializer)
    }
}

impl<'de, I: VertexIndex> Deserialize<'de> for Graph<I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Fields::deserialize(deserializer)?.build().map_err(de::Error::custom)
    }
}

impl<const N: usize> Serialize for SmallGraph<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Graph::<u8>::try_from(self).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de, const N: usize> Deserialize<'de> for SmallGraph<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(&Graph::<u32>::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
