//! A graph as one object and the steps that compose and re-encode it.

use std::{collections::BTreeMap, fmt, str::FromStr};

use isotrace::{Error, Graph, GraphBuilder, Repeats, check::Graphs, families::*};

/// Larger graphs take too long to build and to hand to a peer.
const MOST_EDGES: usize = 300_000;

type Atom = fn(usize, u64) -> Result<Graph, Error>;
type Step = fn(&Draft, usize) -> Option<Draft>;

const PRIME_POWERS: [usize; 10] = [3, 4, 5, 7, 8, 9, 11, 13, 16, 17];

/// Each takes a size below 100 and a seed.
const ATOMS: [(&str, Atom); 16] = [
    ("composed", |size, seed| Graphs::any(0..=3 * size).sample(seed)),
    ("nested", |size, seed| Graphs::simple(0..=3 * size).vertex_colors(true).sample(seed)),
    ("hadamard", |size, seed| switched_hadamard(8 + size / 7 * 4, seed as usize % 6, seed)),
    ("latin", |size, seed| switched_latin_square(4 + size / 6, [0, 1, 3, 100][seed as usize % 4], seed)),
    ("steiner", |size, seed| {
        switched_steiner_triple_system(9 + size / 16 * 6, [0, 1, 3, 100][seed as usize % 4], seed)
    }),
    ("plane", |size, _| projective_plane(PRIME_POWERS[size / 10])),
    ("affine", |size, _| affine_plane(PRIME_POWERS[size / 10])),
    ("hall", |size, _| hall_plane(if size < 70 { 9 } else { 16 })),
    ("cfi", |size, seed| cfi(&random_regular(4 + size / 2 * 2, 3, seed)?, seed % 2 == 0)),
    ("multipede", |size, seed| multipede(5 + size, (5 + size) * (4 + seed as usize % 4) / 4, seed)),
    ("miyazaki", |size, seed| miyazaki(2 + size / 3, seed % 2 == 0)),
    ("regular", |size, seed| random_regular(20 + 4 * size, [3, 4, 8, 9 + size][seed as usize % 4], seed)),
    ("tree", |size, seed| random_tree(2 + 5 * size, seed)),
    ("torus", |size, seed| torus(&[3 + size / 4, 3 + size / 4 + seed as usize % 2])),
    ("triangular", |size, seed| if seed % 2 == 0 { triangular(4 + size / 5) } else { lattice(3 + size / 6) }),
    ("paley", |size, _| paley([7, 13, 19, 25, 43, 49, 81, 103, 121, 169][size / 10])),
];

/// Each takes a number that settles its details.
const STEPS: [(&str, Step); 15] = [
    ("matrix", |graph, _| {
        Some(graph.with(graph.pairs()?.map(|pair| (pair, graph.edges.get(&pair).map_or(0, |color| color % 500 + 300)))))
    }),
    ("complement", |graph, _| {
        Some(graph.with(graph.pairs()?.filter(|pair| !graph.edges.contains_key(pair)).map(|pair| (pair, 0))))
    }),
    ("twoway", |graph, _| Some(Draft { directed: true, ..graph.with(graph.arcs()) })),
    ("sides", |graph, _| Some(Draft { colors: graph.sides(), ..graph.clone() })),
    ("arcs", |graph, _| {
        let sides = graph.sides();
        Some(Draft { directed: true, ..graph.with(graph.arcs().filter(|((from, to), _)| sides[*from] <= sides[*to])) })
    }),
    ("marked", |graph, detail| {
        let mut marked = graph.clone();
        *marked.colors.get_mut(detail % graph.len().max(1))? = 77;
        Some(marked)
    }),
    ("punctured", |graph, detail| Some(graph.induced(|vertex| vertex != detail % graph.len()))),
    ("residual", |graph, detail| {
        let center = detail.checked_rem(graph.len())?;
        Some(graph.induced(|v| {
            v != center && !graph.edges.contains_key(&(v, center)) && !graph.edges.contains_key(&(center, v))
        }))
    }),
    ("subdivided", |graph, _| {
        let halves =
            graph.edges.keys().zip(graph.len()..).flat_map(|(&(a, b), middle)| [((a, middle), 0), ((middle, b), 0)]);
        Some(Draft { colors: graph.colors.iter().chain(graph.edges.values()).copied().collect(), ..graph.with(halves) })
    }),
    ("line", |graph, _| {
        let mut stars = vec![Vec::new(); graph.len()];
        graph
            .edges
            .keys()
            .enumerate()
            .for_each(|(edge, &(a, b))| [a, b].into_iter().for_each(|end| stars[end].push(edge)));
        (stars.iter().map(|star| star.len().pow(2)).sum::<usize>() < MOST_EDGES).then_some(())?;
        let pairs = stars.iter().flat_map(|star| {
            star.iter().flat_map(|&a| star.iter().filter(move |&&b| a < b).map(move |&b| ((a, b), 0)))
        });
        Some(Draft { directed: false, colors: graph.edges.values().copied().collect(), edges: pairs.collect() })
    }),
    ("copies", |graph, detail| Some(graph.copies(2 + detail % 4))),
    ("prism", |graph, detail| {
        let (count, len) = (2 + detail % 3, graph.len());
        let whole = graph.copies(count);
        Some(whole.with(whole.arcs().chain((0..count * len).map(|v| ((v, (v + len) % (count * len)), 0)))))
    }),
    ("twins", |graph, detail| {
        let class =
            |v: usize| [v, v + graph.len()].into_iter().take(if v.is_multiple_of(1 + detail % 3) { 2 } else { 1 });
        let edges =
            graph.arcs().flat_map(|((a, b), color)| class(a).flat_map(move |a| class(b).map(move |b| ((a, b), color))));
        Some(graph.copies(2).with(edges))
    }),
    ("hung", |graph, detail| {
        let (count, len) = (3 + detail % 9, graph.len());
        let mut whole = graph.copies(count);
        whole.colors.extend(vec![0; count]);
        let hub = |part: usize| count * len + part % count;
        let spokes = (0..count * len).filter(|v| detail & 16 == 0 || v % len == 0).map(|v| ((hub(v / len), v), 0));
        Some(whole.with(whole.arcs().chain(spokes).chain((0..count).map(|part| ((hub(part), hub(part + 1)), 0)))))
    }),
    ("cover", |graph, _| Some(graph.copies(2).with(graph.arcs().map(|((a, b), color)| ((a, b + graph.len()), color))))),
];

type Edge = ((usize, usize), u32);

#[derive(Clone)]
struct Draft {
    directed: bool,
    colors: Vec<u32>,
    /// An edge has its smaller end first.
    edges: BTreeMap<(usize, usize), u32>,
}

impl Draft {
    fn len(&self) -> usize {
        self.colors.len()
    }

    /// The same vertices with other edges.
    fn with(&self, edges: impl Iterator<Item = Edge>) -> Self {
        Self { directed: self.directed, colors: self.colors.clone(), edges: edges.collect() }
    }

    /// The arcs, with an edge as one each way.
    fn arcs(&self) -> impl Iterator<Item = Edge> {
        self.edges.iter().flat_map(|(&(a, b), &color)| {
            [((a, b), color), ((b, a), color)].into_iter().take(2 - usize::from(self.directed))
        })
    }

    fn pairs(&self) -> Option<impl Iterator<Item = (usize, usize)>> {
        let pairs = (0..self.len()).flat_map(|a| (0..self.len()).map(move |b| (a, b)));
        (self.len().pow(2) <= MOST_EDGES).then(|| pairs.filter(|(a, b)| a < b || self.directed && a != b))
    }

    /// Whether each vertex is an odd number of steps from the first.
    fn sides(&self) -> Vec<u32> {
        let (arcs, mut sides) = (BTreeMap::from_iter(self.arcs()), vec![None; self.len()]);
        let mut queue = Vec::from_iter(sides.first_mut().map(|first| (*first = Some(0), 0).1));
        for place in 0.. {
            let Some(&from) = queue.get(place) else { break };
            for &(_, to) in arcs.range((from, 0)..(from + 1, 0)).map(|arc| arc.0) {
                queue.extend(sides[to].is_none().then_some(to));
                sides[to] = sides[to].or(sides[from].map(|side| 1 - side));
            }
        }
        sides.into_iter().map(|side| side.unwrap_or(0)).collect()
    }

    fn induced(&self, stays: impl Fn(usize) -> bool) -> Self {
        let kept = Vec::from_iter((0..self.len()).filter(|&vertex| stays(vertex)));
        let name = |vertex| kept.binary_search(&vertex).ok();
        let edges = self.edges.iter().filter_map(|(&(a, b), &color)| Some(((name(a)?, name(b)?), color)));
        Self { colors: kept.iter().map(|&vertex| self.colors[vertex]).collect(), ..self.with(edges) }
    }

    fn copies(&self, count: usize) -> Self {
        let shifted = |copy: usize| {
            self.arcs().map(move |((a, b), color)| ((a + copy * self.len(), b + copy * self.len()), color))
        };
        Self { colors: self.colors.repeat(count), ..self.with((0..count).flat_map(shifted)) }
    }

    fn normalized(self) -> Self {
        let ends = |(a, b): (usize, usize)| if self.directed { (a, b) } else { (a.min(b), a.max(b)) };
        self.with(self.edges.iter().map(|(&pair, &color)| (ends(pair), color)))
    }
}

/// Written as `atom-size-seed~step-detail~...`.
#[derive(Clone)]
pub struct Recipe {
    atom: usize,
    size: usize,
    seed: u64,
    steps: Vec<(usize, usize)>,
}

impl Recipe {
    pub fn random(seed: u64) -> Self {
        let bytes = Vec::from_iter((0..2).flat_map(|half| Graphs::recipe(2 * seed + half)).map(usize::from));
        let steps = bytes[4..].chunks_exact(2).take(bytes[2] % 4).map(|pair| (pair[0] % STEPS.len(), pair[1]));
        Self { atom: bytes[0] % ATOMS.len(), size: bytes[1] * 100 / 256, seed: seed % 100_000, steps: steps.collect() }
    }

    /// The recipes with a step less or a smaller atom.
    pub fn simpler(&self) -> impl Iterator<Item = Self> {
        let without =
            |place: usize| Self { steps: [&self.steps[..place], &self.steps[place + 1..]].concat(), ..self.clone() };
        let sizes = [self.size / 2, self.size * 3 / 4].into_iter().filter(|&size| size < self.size);
        (0..self.steps.len()).map(without).chain(sizes.map(|size| Self { size, ..self.clone() }))
    }

    /// The graph, relabeled at random, unless it is too large or has no such atom.
    pub fn build(&self) -> Option<Graph> {
        let atom = ATOMS[self.atom].1(self.size, self.seed).ok()?;
        let edges = atom.edges().map(|edge| ((edge.from, edge.to), edge.color)).collect();
        let mut draft = Draft { directed: atom.is_directed(), colors: atom.colors().to_vec(), edges };
        for &(step, detail) in &self.steps {
            draft =
                STEPS[step].1(&draft, detail).map(Draft::normalized).filter(|draft| draft.edges.len() <= MOST_EDGES)?;
        }
        let start = if draft.directed { GraphBuilder::directed } else { GraphBuilder::undirected };
        let mut builder = start(draft.len()).ok()?.repeats(Repeats::Keep);
        draft.edges.iter().try_for_each(|(&(a, b), &color)| builder.add_colored_edge(a, b, color)).ok()?;
        builder
            .build()
            .ok()?
            .with_colors(&draft.colors)
            .ok()?
            .relabeled(&random_labeling(draft.len(), self.seed).ok()?)
            .ok()
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}-{}", ATOMS[self.atom].0, self.size, self.seed)?;
        self.steps.iter().try_for_each(|&(step, detail)| write!(f, "~{}-{detail}", STEPS[step].0))
    }
}

impl FromStr for Recipe {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = || {
            let mut parts = text.split('~').map(|part| Vec::from_iter(part.split('-')));
            let [name, size, seed] = parts.next()?[..] else { return None };
            let step = |part: Vec<&str>| STEPS.iter().position(|step| step.0 == part[0]).zip(part.get(1)?.parse().ok());
            let (atom, size) =
                (ATOMS.iter().position(|atom| atom.0 == name)?, size.parse().ok().filter(|&size| size < 100)?);
            Some(Self { atom, size, seed: seed.parse().ok()?, steps: parts.map(step).collect::<Option<_>>()? })
        };
        parse().ok_or("expected a recipe such as hadamard-40-1~matrix-0")
    }
}
