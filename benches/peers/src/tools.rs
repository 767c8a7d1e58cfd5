//! One timed call of each tool. Converting the graph to the tool's own type is not timed.

use std::{
    ffi::c_int,
    hint::black_box,
    ptr::null_mut,
    time::{Duration, Instant},
};

use clap::ValueEnum;
use isotrace::{BigUint, Error, Graph, Solver};
use nauty_Traces_sys as nauty;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Tool {
    Isotrace,
    Traces,
    Sparse,
    Dense,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Job {
    /// The canonical form
    Canon,
    /// The automorphism group
    Aut,
}

/// What all tools must agree on: the number of orbits, and the decimal logarithm of the group's order.
pub type Answer = (usize, f64);

/// Two adjacency matrices of this many vertices take 100 MB.
pub const MAX_DENSE_VERTICES: usize = 20_000;

impl Tool {
    /// `solver` keeps isotrace's memory warm between calls, as the peers' static buffers are.
    pub fn time(self, job: Job, graph: &Graph, solver: &mut Solver) -> Result<Duration, Error> {
        if self != Self::Isotrace {
            return Ok(call_peer(self, job, graph).0);
        }
        let start = Instant::now();
        match job {
            Job::Canon => _ = black_box(solver.canonical_form(graph)?),
            Job::Aut => _ = black_box(solver.automorphisms(graph)?.order()),
        }
        Ok(start.elapsed())
    }

    pub fn answer(self, graph: &Graph) -> Result<Answer, Error> {
        if self != Self::Isotrace {
            return Ok(call_peer(self, Job::Aut, graph).1);
        }
        let group = graph.automorphisms()?;
        Ok((group.orbit_count(), log10(&group.order())))
    }
}

fn log10(number: &BigUint) -> f64 {
    let shift = number.bits().saturating_sub(64);
    let leading = (number >> shift).iter_u64_digits().next().unwrap_or(0);
    (leading as f64).log10() + shift as f64 * std::f64::consts::LOG10_2
}

/// The colors as nauty takes them: the vertices by color, and a 0 where each cell ends.
fn cells(colors: &[u32]) -> (Vec<c_int>, Vec<c_int>) {
    let mut vertices: Vec<c_int> = (0..colors.len() as c_int).collect();
    vertices.sort_by_key(|&vertex| colors[vertex as usize]);
    let continues = vertices.windows(2).map(|pair| c_int::from(colors[pair[0] as usize] == colors[pair[1] as usize]));
    let ends = continues.chain([0]).collect();
    (vertices, ends)
}

fn sparse(graph: &Graph) -> nauty::SparseGraph {
    let mut rows = nauty::SparseGraph::default();
    for neighbors in (0..graph.vertex_count()).map(|vertex| graph.neighbors(vertex)) {
        rows.v.push(rows.e.len());
        rows.d.push(neighbors.len() as c_int);
        rows.e.extend(neighbors.iter().map(|&neighbor| neighbor as c_int));
    }
    rows
}

#[allow(unsafe_code)]
fn call_peer(tool: Tool, job: Job, graph: &Graph) -> (Duration, Answer) {
    let n = graph.vertex_count();
    let words = nauty::SETWORDSNEEDED(n);
    let (mut vertices, mut ends) = cells(graph.colors());
    let mut orbits = vec![0; n];
    let (lab, ptn, orbits) = (vertices.as_mut_ptr(), ends.as_mut_ptr(), orbits.as_mut_ptr());
    let (getcanon, defaultptn) = (c_int::from(job == Job::Canon), nauty::FALSE);

    let (mut rows, mut form_rows) = (sparse(graph), sparse(graph));
    let (mut rows, mut form_rows) = (nauty::sparsegraph::from(&mut rows), nauty::sparsegraph::from(&mut form_rows));
    let form = if job == Job::Canon { &raw mut form_rows } else { null_mut() };
    let mut matrix = Vec::new();
    if tool == Tool::Dense {
        matrix = nauty::empty_graph(words, n);
        graph.edges().for_each(|edge| nauty::ADDONEEDGE(&mut matrix, edge.from, edge.to, words));
    }
    let mut form_matrix = matrix.clone();
    let defaults = if tool == Tool::Dense { nauty::optionblk::default() } else { nauty::optionblk::default_sparse() };
    let mut options = nauty::optionblk { getcanon, defaultptn, ..defaults };
    let mut traces_options = nauty::TracesOptions { getcanon, defaultptn, ..Default::default() };
    let (mut stats, mut traces_stats) = (nauty::statsblk::default(), nauty::TracesStats::default());

    let start = Instant::now();
    // SAFETY: `lab`, `ptn` and `orbits` have n entries, and each form is as large as its graph, so nauty reallocates
    // nothing that Rust owns. All of them outlive the call, and this process has one thread.
    unsafe {
        if tool == Tool::Traces {
            nauty::Traces(&mut rows, lab, ptn, orbits, &mut traces_options, &mut traces_stats, form);
        } else if tool == Tool::Sparse {
            nauty::sparsenauty(&mut rows, lab, ptn, orbits, &mut options, &mut stats, form);
        } else {
            let (matrix, form) = (matrix.as_mut_ptr(), form_matrix.as_mut_ptr());
            nauty::densenauty(matrix, lab, ptn, orbits, &mut options, &mut stats, words as c_int, n as c_int, form);
        }
    }
    let elapsed = start.elapsed();
    let (orbit_count, mantissa, exponent) = match tool {
        Tool::Traces => (traces_stats.numorbits, traces_stats.grpsize1, traces_stats.grpsize2),
        _ => (stats.numorbits, stats.grpsize1, stats.grpsize2),
    };
    (elapsed, (orbit_count as usize, mantissa.log10() + f64::from(exponent)))
}
