//! The program for the emulated processors. It reads lines like those of the golden files from standard input: a name,
//! a hash, a word that is not used, a certificate, and perhaps the order of the group.
//!
//! ```text
//! forms check                          relabels each graph, and checks that it gives that form and order here
//! forms repeat vector|portable ROUNDS  finds each form that many times, for a count of instructions
//! ```

use std::{
    env,
    error::Error,
    hash::{DefaultHasher, Hash, Hasher},
    hint::black_box,
    io,
};

use isotrace::{Certificate, Graph, Labeling, Options, Solver};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

struct Case<'a> {
    name: &'a str,
    hash: &'a str,
    form: Certificate,
    order: Option<&'a str>,
    /// The form, relabeled.
    graph: Graph,
}

fn main() -> Outcome {
    let (arguments, text): (Vec<String>, _) = (env::args().skip(1).collect(), io::read_to_string(io::stdin())?);
    let cases = text.lines().map(parse).collect::<Outcome<Vec<_>>>()?;
    let scheme = cases.first().ok_or("the input is empty")?.form.scheme();
    match *arguments.iter().map(String::as_str).collect::<Vec<_>>() {
        ["check"] => {
            cases.iter().try_for_each(check)?;
            println!("{} forms hold", cases.len());
        }
        ["repeat", code @ ("vector" | "portable"), rounds] => {
            let mut solver = Solver::new(Options::default().scheme(scheme).portable(code == "portable"));
            for case in (0..rounds.parse::<usize>()?).flat_map(|_| &cases) {
                black_box(solver.canonical_form(&case.graph)?);
            }
        }
        _ => Err("the commands are check and repeat")?,
    }
    Ok(())
}

fn parse(line: &str) -> Outcome<Case<'_>> {
    let [name, hash, _, digits, ref rest @ ..] = *line.split(' ').collect::<Vec<_>>() else {
        return Err("a line lacks a field".into());
    };
    let form: Certificate = digits.parse()?;
    let graph: Graph = form.to_graph()?;
    let mut names: Vec<usize> = (0..graph.vertex_count()).collect();
    names.sort_by_cached_key(|vertex| {
        let mut hasher = DefaultHasher::new();
        (hash, vertex).hash(&mut hasher);
        hasher.finish()
    });
    let graph = graph.relabeled(&Labeling::from_new_of_old(names)?)?;
    Ok(Case { name, hash, form, order: rest.first().copied(), graph })
}

fn check(case: &Case<'_>) -> Outcome {
    let (name, scheme) = (case.name, case.form.scheme());
    let mut solver = Solver::new(Options::default().scheme(scheme));
    let found = solver.canonical_form(&case.graph)?.certificate()?;
    if found != case.form || found.hash128().to_string() != case.hash {
        Err(format!("{name} has another form in {scheme}"))?;
    }
    if let Some(order) = case.order
        && solver.automorphisms(&case.graph)?.order().to_string() != order
    {
        Err(format!("{name} has a group of another order"))?;
    }
    Ok(())
}
