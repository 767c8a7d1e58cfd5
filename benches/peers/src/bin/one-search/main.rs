//! Times isotrace against canonaut and graphica where all three give form, labeling, orbits and order from one search.

mod tools;
mod workload;

use std::{error::Error, process::ExitCode, time::Duration};

use clap::Parser;
use isotrace::{Graph, Options, Scheme, Solver, check};
use rustix::time::{ClockId, clock_gettime};
use tools::{Answer, Tool};

/// Times form, labeling, orbits and order from one search, on streams of molecules and small colored multigraphs.
///
/// A time is in microseconds of CPU time for one graph, in the best round. In brackets is its ratio to canonaut's.
/// `auto` and `latest` are a warm Solver on a Graph, and `small` is SmallGraph or SmallEdgeColoredGraph.
/// graphica takes part if the feature of that name is on.
///
/// Every order and number of orbits is compared with that of the scheme `1d`, which the checker confirms. A wrong answer
/// of isotrace is an error, and those of the other tools are counted.
#[derive(Parser)]
struct Arguments {
    /// Take only the streams whose names contain this
    #[arg(long, default_value = "", hide_default_value = true)]
    only: String,
    /// The number of graphs in each stream
    #[arg(long, default_value_t = 5000, value_parser = clap::value_parser!(u64).range(1..))]
    graphs: u64,
    /// How often each tool goes through each stream
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u64).range(1..))]
    rounds: u64,
}

type Outcome<T> = Result<T, Box<dyn Error>>;

const PEERS: [&str; 2] = ["canonaut", "graphica"];

/// The ratios are to the first.
fn tools_for(graphs: &[Graph]) -> Outcome<Vec<(&'static str, Tool<'_>)>> {
    Ok(vec![
        ("canonaut", tools::canonaut(graphs)?),
        #[cfg(feature = "graphica")]
        ("graphica", tools::graphica(graphs)?),
        ("auto", tools::solver(graphs, Scheme::Auto)),
        ("latest", tools::solver(graphs, Scheme::Latest)),
        ("small", tools::small(graphs)?),
    ])
}

fn cpu_time() -> Outcome<Duration> {
    Ok(clock_gettime(ClockId::ThreadCPUTime).try_into()?)
}

fn checked_answer(graph: &Graph) -> Outcome<Answer> {
    let mut solver = Solver::new(Options::default().scheme(Scheme::OneDim));
    let group = solver.automorphisms(graph)?;
    check::group(graph, &group.order(), group.orbits(), group.generators().map(|generator| generator.moved()))?;
    Ok((group.orbit_count(), u128::try_from(group.order())? as f64))
}

/// A peer may have a rare fault. If it is wrong on many graphs, they have more likely been converted wrongly.
fn compare(stream: &str, name: &str, tool: &mut Tool, graphs: &[Graph], expected: &[Answer]) -> Outcome<()> {
    let mut wrong = Vec::new();
    for (place, &(orbit_count, order)) in expected.iter().enumerate() {
        let found = tool(place)?;
        if found.0 != orbit_count || (found.1 - order).abs() > 1e-9 * order {
            wrong.push((place, found));
        }
    }
    let Some(&(place, found)) = wrong.first() else { return Ok(()) };
    let (count, expected, graph) = (wrong.len(), expected[place], &graphs[place]);
    let message =
        format!("{stream}: {name} is wrong on {count} graphs, first with {found:?} for {expected:?} on {graph:?}");
    if !PEERS.contains(&name) || count > graphs.len().div_ceil(10) {
        return Err(message.into());
    }
    eprintln!("{message}");
    Ok(())
}

/// Each tool's microseconds for one graph. The tools take turns, so that a busy moment does not favor one.
fn measure(stream: &str, graphs: &[Graph], rounds: u64) -> Outcome<Vec<f64>> {
    let mut tools = tools_for(graphs)?;
    let expected: Vec<Answer> = graphs.iter().map(checked_answer).collect::<Outcome<_>>()?;
    tools.iter_mut().try_for_each(|(name, tool)| compare(stream, name, tool, graphs, &expected))?;
    let mut best = vec![Duration::MAX; tools.len()];
    for _ in 0..rounds {
        for ((_, tool), best) in tools.iter_mut().zip(&mut best) {
            let start = cpu_time()?;
            (0..graphs.len()).try_for_each(|place| tool(place).map(drop))?;
            *best = (cpu_time()? - start).min(*best);
        }
    }
    Ok(best.iter().map(|time| time.as_secs_f64() * 1e6 / graphs.len() as f64).collect())
}

fn run(arguments: &Arguments) -> Outcome<()> {
    let chosen = Vec::from_iter(workload::WORKLOADS.iter().filter(|(name, _)| name.contains(&arguments.only)));
    if chosen.is_empty() {
        return Err(format!("no stream has {} in its name", arguments.only).into());
    }
    println!("{:28}{}", "stream", String::from_iter(tools_for(&[])?.iter().map(|(name, _)| format!("{name:>17}"))));
    for &(name, generate) in chosen {
        let times = measure(name, &workload::stream(generate, arguments.graphs)?, arguments.rounds)?;
        let columns = times.iter().map(|time| format!("{:>17}", format!("{time:.2} ({:.2})", time / times[0])));
        println!("{name:28}{}", String::from_iter(columns));
    }
    Ok(())
}

fn main() -> ExitCode {
    let outcome = run(&Arguments::parse()).inspect_err(|cause| eprintln!("error: {cause}"));
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
