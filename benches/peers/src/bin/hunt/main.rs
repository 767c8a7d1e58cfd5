//! Hunts for cliffs: graphs on which `latest` is many times slower than `1d`, Traces or nauty, or is wrong.

mod counted;
mod recipe;
#[expect(dead_code, reason = "the comparison uses the rest")]
#[path = "../../tools.rs"]
mod tools;

use std::{
    env,
    error::Error,
    io::{BufRead, BufReader},
    process::{Command, ExitCode, Stdio},
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

use clap::{Parser, ValueEnum};
use isotrace::{
    Graph, GraphBuilder, Options, Scheme, Solver,
    format::{Format, Writer},
};
use recipe::Recipe;
use tools::{Job, Tool};

/// Composes and re-encodes graphs at random, runs `latest` on each, and shrinks every large loss or wrong answer.
///
/// It prints a line for each of these, and fails if there was one.
#[derive(Parser)]
struct Arguments {
    /// Run just these recipes
    recipes: Vec<Recipe>,
    /// How long to hunt
    #[arg(long, default_value_t = 1200)]
    seconds: u64,
    /// Stop after this many recipes
    #[arg(long)]
    count: Option<usize>,
    /// What to look for
    #[arg(long, value_delimiter = ',', default_value = "answers,work,time")]
    checks: Vec<Check>,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// A cliff takes longer than this many milliseconds
    #[arg(long, default_value_t = 10)]
    least: u64,
    /// A cliff in counted work takes more than this many units
    #[arg(long, default_value_t = 1_000_000)]
    least_work: u64,
    /// A cliff takes more than this many times the time or work of a rival
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    factor: u32,
    /// Print the recipes' graphs in DIMACS format instead
    #[arg(long)]
    show: bool,
    /// Be the child process that runs this peer and job on the first recipe
    #[arg(long, hide = true, requires = "job")]
    peer: Option<Tool>,
    #[arg(long, hide = true)]
    job: Option<Job>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Check {
    /// A form or group that changes under relabeling, or a group unlike that of `1d`
    Answers,
    /// Many times the counted work of `1d`
    Work,
    /// Many times the time of `1d`, Traces or sparse nauty
    Time,
}

type Outcome<T> = Result<T, Box<dyn Error>>;

/// A run of ours that takes longer counts as taking this long.
const LIMIT: Duration = Duration::from_secs(2);

fn name_of(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The best of some runs. A run that reaches the limit is not repeated.
fn own_time(scheme: Scheme, job: Job, graph: &Graph, limit: Duration, runs: usize) -> Outcome<Duration> {
    let (mut solver, mut best) = (Solver::new(Options::default().scheme(scheme).timeout(limit)), limit);
    for _ in 0..runs {
        match Tool::Isotrace.time(job, graph, &mut solver) {
            Err(isotrace::Error::TimedOut) => break,
            time => best = best.min(time?),
        }
    }
    Ok(best)
}

/// The graph as the peers take it: each arc and colored edge becomes a path through colored vertices.
fn simple(graph: &Graph) -> Result<Graph, isotrace::Error> {
    if !(graph.is_directed() || graph.has_edge_colors() || graph.has_loops()) {
        return Ok(graph.clone());
    }
    let mut builder = GraphBuilder::undirected(0)?;
    graph.colors().iter().try_for_each(|&color| builder.add_vertex(color % (1 << 30)).map(drop))?;
    for edge in graph.edges() {
        let mut end = builder.add_vertex(1 << 30 | (edge.color % (1 << 30)))?;
        builder.add_edge(edge.from, end)?;
        if graph.is_directed() {
            let head = builder.add_vertex(1 << 31)?;
            builder.add_edge(std::mem::replace(&mut end, head), head)?;
        } else if edge.from == edge.to {
            continue;
        }
        builder.add_edge(end, edge.to)?;
    }
    builder.build()
}

/// Runs a peer in a process of its own, so that it can be stopped.
fn peer_time(peer: Tool, job: Job, recipe: &Recipe, limit: Duration) -> Outcome<Duration> {
    let arguments = ["--peer", &name_of(peer), "--job", &name_of(job), &recipe.to_string()];
    let mut child = Command::new(env::current_exe()?).args(arguments).stdout(Stdio::piped()).spawn()?;
    let mut lines = BufReader::new(child.stdout.take().ok_or("no pipe")?).lines().map_while(Result::ok);
    lines.next();
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(lines.next()));
    let seconds = receiver.recv_timeout(limit + Duration::from_millis(20)).ok().flatten();
    child.kill()?;
    child.wait()?;
    Ok(seconds.map_or(Ok(limit), |seconds| seconds.parse().map(Duration::from_secs_f64))?.min(limit))
}

/// Describes the loss, if a rival is many times faster on the recipe's graph.
fn excess_time(arguments: &Arguments, recipe: &Recipe, graph: &Graph, job: Job) -> Outcome<Option<String>> {
    let least = Duration::from_millis(arguments.least);
    let mut own = own_time(Scheme::Latest, job, graph, LIMIT, 1)?;
    for confirms in [false, true] {
        let limit = own / arguments.factor;
        if own <= least {
            return Ok(None);
        }
        let mut rivals = vec![(own_time(Scheme::OneDim, job, graph, limit, 2)?, "1d".to_owned())];
        for peer in [Tool::Traces, Tool::Sparse] {
            rivals.push((peer_time(peer, job, recipe, limit)?, name_of(peer)));
        }
        let Some((time, rival)) = rivals.into_iter().min().filter(|rival| rival.0 < limit) else { return Ok(None) };
        if confirms || own == LIMIT {
            return Ok(Some(format!("{own:.1?}, and {rival} {time:.1?}")));
        }
        // The first run may have met a busy machine, or an empty solver.
        own = own_time(Scheme::Latest, job, graph, LIMIT, 3)?;
    }
    Ok(None)
}

/// The line to print, if the recipe's graph fails the check.
fn finding(arguments: &Arguments, recipe: &Recipe, job: Job, check: Check) -> Outcome<Option<String>> {
    let Some(graph) = recipe.build() else { return Ok(None) };
    let fault = match check {
        Check::Answers => counted::wrong_answer(&graph, job),
        Check::Work => counted::excess_work(&graph, job, arguments.least_work, arguments.factor),
        Check::Time => excess_time(arguments, recipe, &graph, job),
    };
    let subject = format!("{} {recipe} ({} vertices)", name_of(job), graph.vertex_count());
    Ok(fault.map_err(|cause| format!("{subject}: {cause}"))?.map(|fault| format!("{subject}: {fault}")))
}

fn shrink(arguments: &Arguments, mut recipe: Recipe, job: Job, check: Check) -> Outcome<Option<String>> {
    let Some(mut loss) = finding(arguments, &recipe, job, check)? else { return Ok(None) };
    'smaller: loop {
        for simpler in Vec::from_iter(recipe.simpler()) {
            if let Some(smaller) = finding(arguments, &simpler, job, check)? {
                (recipe, loss) = (simpler, smaller);
                continue 'smaller;
            }
        }
        return Ok(Some(loss));
    }
}

/// Returns the number of findings.
fn run(arguments: &Arguments) -> Outcome<usize> {
    let graph_of = |recipe: &Recipe| recipe.build().ok_or("the recipe gives no graph");
    if let (Some(peer), Some(job), [recipe]) = (arguments.peer, arguments.job, &arguments.recipes[..]) {
        let graph = simple(&graph_of(recipe)?)?;
        println!("ready");
        println!("{}", peer.time(job, &graph, &mut Solver::default())?.as_secs_f64());
        return Ok(0);
    } else if arguments.show {
        for recipe in &arguments.recipes {
            let mut text = Vec::new();
            Writer::new(Format::Dimacs).write(&graph_of(recipe)?, &mut text)?;
            print!("{}", String::from_utf8(text)?);
        }
        return Ok(0);
    }
    let (start, mut graphs, mut findings) = (Instant::now(), 0, 0);
    let random = (arguments.seed << 32..).map(Recipe::random).take_while(|_| arguments.recipes.is_empty());
    let recipes = arguments.recipes.iter().cloned().chain(random).take(arguments.count.unwrap_or(usize::MAX));
    for recipe in recipes.take_while(|_| start.elapsed().as_secs() < arguments.seconds) {
        graphs += 1;
        for job in [Job::Canon, Job::Aut] {
            for &check in &arguments.checks {
                if let Some(line) = shrink(arguments, recipe.clone(), job, check)? {
                    println!("{line}");
                    findings += 1;
                }
            }
        }
    }
    println!("{graphs} recipes, {findings} findings");
    Ok(findings)
}

fn main() -> ExitCode {
    let outcome = run(&Arguments::parse()).inspect_err(|cause| eprintln!("error: {cause}"));
    if outcome.is_ok_and(|findings| findings == 0) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
