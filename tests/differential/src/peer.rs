//! Calls nauty and Traces, and stops them when they take too long. All the unsafe code is here.

use std::{
    cell::RefCell,
    ffi::c_int,
    sync::atomic::{AtomicI32, AtomicU32, Ordering::Relaxed},
    thread,
    time::Duration,
};

use isotrace::{BigUint, Graph};
use nauty_Traces_sys as sys;

use crate::encoding::{Color, Encoding};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Peer {
    Nauty,
    Traces,
}

#[derive(Debug)]
pub enum Order {
    Exact(BigUint),
    /// Traces gives only a floating-point order. This is its decimal logarithm.
    Logarithm(f64),
}

/// Equal for two graphs, under one peer, exactly if they are isomorphic.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Form {
    directed: bool,
    colors: Vec<Color>,
    edges: Vec<(u32, u32)>,
}

pub struct Answer {
    pub form: Form,
    pub order: Order,
    pub orbits: Vec<u32>,
}

// SAFETY: nauty defines this as a `volatile int` that is meant to be set while it runs. The layouts are the same.
unsafe extern "C" {
    safe static nauty_kill_request: AtomicI32;
}

/// Ticks of the watchdog since the current call began.
static TICKS: AtomicU32 = AtomicU32::new(0);

pub fn start_watchdog() {
    thread::spawn(|| {
        loop {
            thread::sleep(Duration::from_millis(10));
            if TICKS.fetch_add(1, Relaxed) >= 10 {
                nauty_kill_request.store(1, Relaxed);
            }
        }
    });
}

thread_local! {
    /// The index of each stabilizer in the one before, whose product is the exact order.
    static INDICES: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
    /// For each vertex, the least that Traces' generators so far take it to.
    static ORBITS: RefCell<Vec<c_int>> = const { RefCell::new(Vec::new()) };
}

#[rustfmt::skip]
extern "C" fn record_level(
    _: *mut c_int, _: *mut c_int, _: c_int, _: *mut c_int, _: *mut sys::statsblk, _: c_int,
    index: c_int, _: c_int, _: c_int, _: c_int, _: c_int,
) {
    INDICES.with_borrow_mut(|indices| indices.push(index as u32));
}

/// The orbits that Traces reports can join leaves whose parents it keeps apart, so they are taken from its generators.
extern "C" fn record_generator(_: c_int, images: *mut c_int, n: c_int) {
    // SAFETY: Traces passes a permutation of the n vertices, and `solve` has made `ORBITS` that long.
    ORBITS.with_borrow_mut(|orbits| unsafe { sys::orbjoin(orbits.as_mut_ptr(), images, n) });
}

impl Peer {
    /// The answers for a graph with at least one vertex, or `None` after about a tenth of a second.
    pub fn solve(self, graph: &Graph) -> Option<Answer> {
        let Encoding { colors, neighbors } = Encoding::new(graph);
        let n = colors.len();
        let mut lab: Vec<c_int> = (0..n as c_int).collect();
        lab.sort_by_key(|&vertex| &colors[vertex as usize]);
        let continues = lab.windows(2).map(|pair| colors[pair[0] as usize] == colors[pair[1] as usize]);
        let mut ptn: Vec<c_int> = continues.chain([false]).map(c_int::from).collect();
        let mut orbits = vec![0; n];
        let mut rows = sys::SparseGraph::default();
        for row in &neighbors {
            rows.v.push(rows.e.len());
            rows.d.push(row.len() as c_int);
            rows.e.extend(row.iter().map(|&far| far as c_int));
        }
        let (mut input, mut output) = (sys::sparsegraph::from(&mut rows), sys::sparsegraph::default());
        let (lab_ptr, ptn_ptr, orbits_ptr) = (lab.as_mut_ptr(), ptn.as_mut_ptr(), orbits.as_mut_ptr());

        TICKS.store(0, Relaxed);
        nauty_kill_request.store(0, Relaxed);
        let (status, order) = match self {
            Self::Nauty => {
                let mut options = sys::optionblk::default_sparse();
                (options.getcanon, options.defaultptn) = (sys::TRUE, sys::FALSE);
                options.userlevelproc = Some(record_level);
                let mut stats = sys::statsblk::default();
                // SAFETY: `input` points into vectors that live to the end of this function and hold a simple graph
                // on n > 0 vertices. The three arrays have n entries, and nauty allocates the empty `output`.
                unsafe {
                    sys::sparsenauty(&mut input, lab_ptr, ptn_ptr, orbits_ptr, &mut options, &mut stats, &mut output)
                };
                (stats.errstatus, Order::Exact(INDICES.take().into_iter().product()))
            }
            Self::Traces => {
                let mut options =
                    sys::TracesOptions { getcanon: sys::TRUE, defaultptn: sys::FALSE, ..Default::default() };
                options.userautomproc = Some(record_generator);
                ORBITS.set((0..n as c_int).collect());
                let mut stats = sys::TracesStats::default();
                // SAFETY: as for nauty.
                unsafe { sys::Traces(&mut input, lab_ptr, ptn_ptr, orbits_ptr, &mut options, &mut stats, &mut output) };
                orbits = ORBITS.take();
                (stats.errstatus, Order::Logarithm(stats.grpsize1.log10() + f64::from(stats.grpsize2)))
            }
        };
        sys::SG_FREE(&mut output);
        if status == sys::NAUKILLED || nauty_kill_request.load(Relaxed) != 0 {
            return None;
        }
        assert_eq!(status, 0, "{self:?} failed");

        let mut names = vec![0; n];
        (0..).zip(&lab).for_each(|(name, &vertex)| names[vertex as usize] = name);
        let arcs = neighbors.iter().zip(&names).flat_map(|(row, &from)| row.iter().map(move |&to| (from, to)));
        let mut edges: Vec<_> = arcs.map(|(from, to)| (from, names[to])).filter(|(from, to)| from < to).collect();
        edges.sort_unstable();
        let colors = lab.iter().map(|&vertex| colors[vertex as usize].clone()).collect();
        let orbits = orbits[..graph.vertex_count()].iter().map(|&least| least as u32).collect();
        Some(Answer { form: Form { directed: graph.is_directed(), colors, edges }, order, orbits })
    }
}

impl Order {
    pub fn matches(&self, order: &BigUint) -> bool {
        match self {
            Self::Exact(exact) => exact == order,
            Self::Logarithm(logarithm) => {
                let shift = order.bits().saturating_sub(64);
                let head = (order >> shift).iter_u64_digits().next().unwrap_or(0) as f64;
                (head.log10() + shift as f64 * 2f64.log10() - logarithm).abs() < 1e-9
            }
        }
    }
}
