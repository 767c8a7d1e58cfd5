//! Times isotrace against Traces, sparse nauty and dense nauty, and checks that all find the same groups.

mod tools;
mod workload;

use std::{
    env,
    error::Error,
    io::{BufRead, BufReader},
    process::{Command, ExitCode, Stdio},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use clap::{Parser, ValueEnum};
use isotrace::{Solver, families::random_labeling};
use tools::{Answer, Job, MAX_DENSE_VERTICES, Tool};

/// Times isotrace against Traces, sparse nauty and dense nauty, each with its default options and one thread.
///
/// A time is the median, in seconds, over random relabelings that are the same for every tool; for a file it is the sum
/// over its graphs. A dash means that a run took longer than the limit. The ratio is isotrace's time over the best
/// peer's, with the limit in place of a dash.
#[derive(Parser)]
struct Arguments {
    job: Job,
    /// Graph files in any format that isotrace reads [default: generated graphs]
    files: Vec<String>,
    /// Take only the generated graphs whose names contain this
    #[arg(long, default_value = "", hide_default_value = true, conflicts_with = "files")]
    only: String,
    /// The seconds allowed for one run
    #[arg(long, default_value = "10", value_parser = parse_seconds)]
    limit: Duration,
    /// The number of relabelings
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..))]
    relabelings: u64,
    /// Be the child process that runs this tool on the first file
    #[arg(long, hide = true)]
    child: Option<Tool>,
}

type Outcome<T> = Result<T, Box<dyn Error>>;

fn parse_seconds(text: &str) -> Result<Duration, Box<dyn Error + Send + Sync>> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn name_of(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// Prints a line when the graphs are ready, one with the seconds for each relabeling, and one with the answer.
fn run_child(arguments: &Arguments, tool: Tool) -> Outcome<()> {
    let graphs = workload::load(arguments.files.first().ok_or("no workload")?)?;
    let mut solver = Solver::default();
    println!("ready");
    for seed in 0..arguments.relabelings {
        let relabeled = graphs.iter().map(|graph| graph.relabeled(&random_labeling(graph.vertex_count(), seed)?));
        let relabeled: Vec<_> = relabeled.collect::<Result<_, _>>()?;
        // Quick runs are repeated, and the best is kept, to shed the noise of the machine.
        let (start, mut best) = (Instant::now(), Duration::MAX);
        while best == Duration::MAX || start.elapsed() < Duration::from_millis(20) {
            let times = relabeled.iter().map(|graph| tool.time(arguments.job, graph, &mut solver));
            best = best.min(times.sum::<Result<_, _>>()?);
        }
        println!("{}", best.as_secs_f64());
    }
    let (mut orbits, mut digits) = (0, 0.0);
    for graph in &graphs {
        let answer = tool.answer(graph)?;
        (orbits, digits) = (orbits + answer.0, digits + answer.1);
    }
    println!("{orbits} {digits}");
    Ok(())
}

/// Runs a tool in a process of its own, so that it can be stopped. Gives its time and answer, if they came in time.
fn measure(arguments: &Arguments, tool: Tool, workload: &str) -> Outcome<(Option<f64>, Option<Answer>)> {
    let mut child = Command::new(env::current_exe()?)
        .args(["--child", &name_of(tool), "--relabelings", &arguments.relabelings.to_string()])
        .args([&name_of(arguments.job), "--", workload])
        .stdout(Stdio::piped())
        .spawn()?;
    let mut output = BufReader::new(child.stdout.take().ok_or("no pipe")?).lines().map_while(Result::ok);
    output.next();
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || output.try_for_each(|line| sender.send(line)));

    let mut lines = Vec::new();
    loop {
        match receiver.recv_timeout(arguments.limit) {
            Ok(line) => lines.push(line),
            Err(RecvTimeoutError::Timeout) => {
                child.kill()?;
                child.wait()?;
                break;
            }
            Err(RecvTimeoutError::Disconnected) if child.wait()?.success() => break,
            Err(RecvTimeoutError::Disconnected) => return Err(format!("{} failed", name_of(tool)).into()),
        }
    }
    let Some((times, rest)) = lines.split_at_checked(arguments.relabelings as usize) else { return Ok((None, None)) };
    let mut times: Vec<f64> = times.iter().map(|line| line.parse()).collect::<Result<_, _>>()?;
    times.sort_by(f64::total_cmp);
    let answer = match rest.first().and_then(|line| line.split_once(' ')) {
        Some((orbits, digits)) => Some((orbits.parse()?, digits.parse()?)),
        None => None,
    };
    Ok((Some(times[times.len() / 2]), answer))
}

/// Prints one row of the table, and gives its ratio.
fn compare(arguments: &Arguments, workload: &str) -> Outcome<f64> {
    let vertex_count = workload::load(workload)?.iter().map(|graph| graph.vertex_count()).max().unwrap_or(0);
    let mut row = format!("{workload:30} {vertex_count:8}");
    let (mut times, mut answers) = (Vec::new(), Vec::new());
    for &tool in Tool::value_variants() {
        if tool == Tool::Dense && vertex_count > MAX_DENSE_VERTICES {
            row += "  too large";
            continue;
        }
        let (time, answer) = measure(arguments, tool, workload)?;
        row += &format!(" {:>10}", time.map_or("-".into(), |time| format!("{time:.2e}")));
        times.push(time.unwrap_or(arguments.limit.as_secs_f64()));
        answers.extend(answer);
    }
    let agree = |a: Answer, b: Answer| a.0 == b.0 && (a.1 - b.1).abs() <= 1e-9 * (1.0 + a.1);
    if !answers.iter().all(|&answer| agree(answers[0], answer)) {
        return Err(format!("the tools disagree on (orbits, log order): {answers:?}").into());
    }
    let ratio = times[0] / times[1..].iter().copied().fold(f64::INFINITY, f64::min);
    println!("{row} {ratio:8.3}");
    Ok(ratio)
}

fn run(arguments: &Arguments) -> Outcome<()> {
    if let Some(tool) = arguments.child {
        return run_child(arguments, tool);
    }
    let mut workloads: Vec<&str> = arguments.files.iter().map(String::as_str).collect();
    if workloads.is_empty() {
        workloads.extend(workload::GENERATED.iter().map(|entry| entry.0).filter(|name| name.contains(&arguments.only)));
    }
    if workloads.is_empty() {
        return Err(format!("no generated graph has {} in its name", arguments.only).into());
    }
    let tools: String = Tool::value_variants().iter().map(|&tool| format!(" {:>10}", name_of(tool))).collect();
    println!("{:30} {:>8}{tools} {:>8}", "graph", "vertices", "ratio");
    let mut log_sum = 0.0;
    for workload in &workloads {
        log_sum += compare(arguments, workload).map_err(|cause| format!("{workload}: {cause}"))?.ln();
    }
    println!("geometric mean of the ratios: {:.3}", (log_sum / workloads.len() as f64).exp());
    Ok(())
}

fn main() -> ExitCode {
    let outcome = run(&Arguments::parse()).inspect_err(|cause| eprintln!("error: {cause}"));
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
