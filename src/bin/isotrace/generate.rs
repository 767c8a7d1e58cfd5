//! `isotrace gen`

use clap::{Args, Subcommand};
use isotrace::{
    Error, Graph, Labels, families,
    format::{Format, Names, Writer},
};

use crate::{document, failure::Failure, output, reading::formats, report, text::Text};

#[derive(Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families", disable_help_subcommand = true)]
#[command(after_help = "\
Examples:
  isotrace gen projective-plane 16 | isotrace aut
  isotrace gen hadamard 32 --switches 10 --seed 3
  isotrace gen random-regular 20 3 --count 1000 --to graph6 | isotrace dedup")]
pub struct Gen {
    #[command(subcommand)]
    family: Family,
    /// The output's format
    #[arg(long, global = true, value_name = "FORMAT", default_value = "dimacs")]
    #[arg(value_parser = formats(), ignore_case = true)]
    to: Format,
    /// The seed of a random family, or of --switches
    #[arg(long, global = true, default_value_t = 0)]
    seed: u64,
    /// How many graphs, with consecutive seeds
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    count: u64,
}

#[derive(Subcommand)]
enum Family {
    /// Points and lines of the Desarguesian projective plane of prime power order
    ProjectivePlane { order: usize },
    /// Points and lines of the Desarguesian affine plane of prime power order
    AffinePlane { order: usize },
    /// Points and lines of a non-Desarguesian projective plane, of order 9, 16, 25, 49, ...
    HallPlane { order: usize },
    /// The graph of a Hadamard matrix, on 4 * ORDER vertices
    Hadamard(Design),
    /// The triples of a Steiner triple system on ORDER points, 1 or 3 modulo 6
    Steiner(Design),
    /// The cells of a Latin square
    Latin(Design),
    /// The Paley graph of a prime power that is 1 modulo 4, or the tournament if it is 3 modulo 4
    Paley { order: usize },
    /// The rook's graph of a square board
    Lattice { side: usize },
    /// The pairs of N points, joined if they share one
    Triangular { n: usize },
    /// The complete graph
    Complete { n: usize },
    /// The path on N vertices
    Path { n: usize },
    /// The cycle on N vertices
    Cycle { n: usize },
    /// The star on N vertices
    Star { n: usize },
    /// The hypercube
    Hypercube { dimension: usize },
    /// A product of paths
    Grid(Sides),
    /// A product of cycles
    Torus(Sides),
    /// The integers modulo N, each joined to those a step away
    Circulant {
        n: usize,
        #[arg(required = true)]
        steps: Vec<usize>,
    },
    /// The Cai-Fürer-Immerman graph over a random cubic graph on SIZE vertices
    Cfi(Parity),
    /// Miyazaki's cubic graph on 20 * SIZE vertices
    Miyazaki(Parity),
    /// A random multipede; twice as many constraints as segments make it about rigid
    Multipede { segments: usize, constraints: usize },
    /// A random regular graph
    RandomRegular { n: usize, degree: usize },
    /// A random graph with so many vertices and edges
    Random { n: usize, edges: usize },
    /// A random tree
    RandomTree { n: usize },
}

#[derive(Args)]
struct Design {
    order: usize,
    /// Make this many random switches, which mostly leave a smaller group
    #[arg(long, value_name = "N")]
    switches: Option<usize>,
}

#[derive(Args)]
struct Sides {
    /// The number of vertices along each dimension
    #[arg(required = true)]
    sides: Vec<usize>,
}

#[derive(Args)]
struct Parity {
    size: usize,
    /// Cross one edge, which gives a graph that refinement cannot tell from the plain one
    #[arg(long)]
    twisted: bool,
}

impl Gen {
    pub fn run(self) -> Result<(), Failure> {
        output::check_room(self.to, self.count <= 1)?;
        if self.to == Format::GraphMl {
            document::start(|| Writer::new(self.to));
        }
        let mut out = Text::default();
        for place in 0..self.count {
            let graph = self.family.graph(self.seed.wrapping_add(place))?;
            output::write_with(
                &mut Writer::new(self.to),
                self.to,
                &graph,
                &Labels::default(),
                &Names::numbered(0),
                &mut out,
            )?;
            if out.bytes.len() >= 1 << 12 {
                report::print(&out.bytes)?;
                out.bytes.clear();
            }
        }
        report::print(&out.bytes)
    }
}

impl Family {
    fn graph(&self, seed: u64) -> Result<Graph, Error> {
        match *self {
            Self::ProjectivePlane { order } => families::projective_plane(order),
            Self::AffinePlane { order } => families::affine_plane(order),
            Self::HallPlane { order } => families::hall_plane(order),
            Self::Hadamard(Design { order, switches: None }) => families::hadamard(order),
            Self::Hadamard(Design { order, switches: Some(count) }) => families::switched_hadamard(order, count, seed),
            Self::Steiner(Design { order, switches: None }) => families::steiner_triple_system(order),
            Self::Steiner(Design { order, switches: Some(count) }) => {
                families::switched_steiner_triple_system(order, count, seed)
            }
            Self::Latin(Design { order, switches: None }) => families::latin_square(order),
            Self::Latin(Design { order, switches: Some(count) }) => families::switched_latin_square(order, count, seed),
            Self::Paley { order } => families::paley(order),
            Self::Lattice { side } => families::lattice(side),
            Self::Triangular { n } => families::triangular(n),
            Self::Complete { n } => families::complete(n),
            Self::Path { n } => families::path(n),
            Self::Cycle { n } => families::cycle(n),
            Self::Star { n } => families::star(n),
            Self::Hypercube { dimension } => families::hypercube(dimension),
            Self::Grid(Sides { ref sides }) => families::grid(sides),
            Self::Torus(Sides { ref sides }) => families::torus(sides),
            Self::Circulant { n, ref steps } => families::circulant(n, steps),
            Self::Cfi(Parity { size, twisted }) => families::cfi(&families::random_regular(size, 3, seed)?, twisted),
            Self::Miyazaki(Parity { size, twisted }) => families::miyazaki(size, twisted),
            Self::Multipede { segments, constraints } => families::multipede(segments, constraints, seed),
            Self::RandomRegular { n, degree } => families::random_regular(n, degree, seed),
            Self::Random { n, edges } => families::random_graph(n, edges, seed),
            Self::RandomTree { n } => families::random_tree(n, seed),
        }
    }
}
