//! Any graph as a simple graph with vertex colors, which both nauty and Traces take.

use std::collections::BTreeMap;

use isotrace::Graph;

/// The colors of the edges from one vertex to another, ascending.
type Bundle = Vec<u32>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Color {
    Vertex {
        color: u32,
        loops: Bundle,
    },
    /// Lies between two vertices, next to the one that `outgoing` leaves.
    Link {
        outgoing: Bundle,
        incoming: Bundle,
    },
}

/// The graph's own vertices come first. They determine the rest, so the group is the same.
pub struct Encoding {
    pub colors: Vec<Color>,
    pub neighbors: Vec<Vec<usize>>,
}

impl Encoding {
    pub fn new(graph: &Graph) -> Self {
        let mut bundles = BTreeMap::<_, [Bundle; 2]>::new();
        for edge in graph.edges() {
            let both = bundles.entry((edge.from.min(edge.to), edge.from.max(edge.to))).or_default();
            both[usize::from(edge.from > edge.to)].push(edge.color);
            if !graph.is_directed() {
                both[1].push(edge.color);
            }
        }
        let mut encoding = Self { colors: Vec::new(), neighbors: Vec::new() };
        for (vertex, &color) in graph.colors().iter().enumerate() {
            let [loops, _] = bundles.remove(&(vertex, vertex)).unwrap_or_default();
            encoding.add_vertex(Color::Vertex { color, loops });
        }
        for ((low, high), [up, down]) in bundles {
            let mut path = vec![low];
            if up != [0] || down != [0] {
                path.push(encoding.add_vertex(Color::Link { outgoing: up.clone(), incoming: down.clone() }));
            }
            if up != down {
                path.push(encoding.add_vertex(Color::Link { outgoing: down, incoming: up }));
            }
            path.push(high);
            for pair in path.windows(2) {
                encoding.neighbors[pair[0]].push(pair[1]);
                encoding.neighbors[pair[1]].push(pair[0]);
            }
        }
        encoding
    }

    fn add_vertex(&mut self, color: Color) -> usize {
        self.colors.push(color);
        self.neighbors.push(Vec::new());
        self.colors.len() - 1
    }
}
