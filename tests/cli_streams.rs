//! Long streams: order, threads, the short way for graph6, shards and pipes.

#![cfg(feature = "cli")]

mod binary;

use std::{
    collections::HashSet,
    io::{BufRead, BufReader, Write},
    process::{Child, Command, Stdio},
};

use binary::{BINARY, labeled_graphs, out, run, sorted_lines};

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(BINARY);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Graphs on both sides of each size that the short way treats apart, among lines that it must leave alone.
fn mixed_stream() -> String {
    let mut text = String::from(">>graph6<<Bg\n");
    for n in [0, 1, 2, 16, 17, 32, 33, 62, 63, 64, 65, 200] {
        let graphs = out(&format!("gen random {n} {} --count 20 --to graph6", n / 2), "");
        text += &graphs;
        text += &out("convert --to sparse6 --incremental", &graphs);
        text += &graphs.replace('\n', " \r\n\n");
    }
    text + "&BP?\n:Ab\nBo"
}

#[test]
fn threads_and_the_short_way_change_no_byte() {
    let input = mixed_stream() + "\n" + &labeled_graphs();
    for command in ["canon", "dedup --counts", "dedup --shard 1/3"] {
        // A limit sends every graph through the general reader and solver.
        let general = out(&format!("{command} --threads 1 --max-vertices 999"), &input);
        for flags in ["--threads 1", "--threads 2", "--threads 7", "--threads 3 --timeout 1h"] {
            assert!(out(&format!("{command} {flags}"), &input) == general, "{command} {flags}");
        }
    }
    let dimacs = out("gen random-regular 70 3 --count 100", "");
    assert!(out("aut --json --threads 4", &dimacs) == out("aut --json --threads 1", &dimacs));
    let single = out("gen hall-plane 9", "");
    assert!(out("canon --threads 4", &single) == out("canon --threads 1", &single));
}

#[test]
fn all_results_before_a_bad_line_are_printed_and_none_after() {
    let good = labeled_graphs();
    let expected = out("canon", &good);
    // The last two have the right length, and the very last hides a line end.
    for bad in ["E??", "E?!?", "E?\n?"] {
        for threads in [1, 4] {
            let run = run(&format!("canon --threads {threads}"), &format!("{good}{bad}\n{good}"));
            assert!(run.fails(2, "<stdin>:32769: ") == expected);
        }
    }
}

#[test]
fn dedup_keeps_the_first_of_each_class() {
    let input = labeled_graphs();
    let (forms, mut seen) = (out("canon", &input), HashSet::new());
    let firsts: Vec<_> =
        input.lines().zip(forms.lines()).filter(|pair| seen.insert(pair.1)).map(|pair| pair.0).collect();
    assert_eq!(firsts.len(), 156);
    assert_eq!(out("dedup", &input).lines().collect::<Vec<_>>(), firsts);

    let (counted, groups) = (out("dedup --counts", &input), out("aut --json", &firsts.join("\n")));
    let size = |group| 720 / binary::json(group)["order"].as_str().unwrap().parse::<u32>().unwrap();
    let expected: String =
        groups.lines().zip(&firsts).map(|(group, first)| format!("{}\t{first}\n", size(group))).collect();
    assert_eq!(counted, expected);
}

#[test]
fn shards_from_0_or_from_1_split_the_classes() {
    let input = mixed_stream();
    let whole = out("dedup --counts", &input);
    for parts in [0..3, 1..4] {
        let shards: Vec<_> = parts.map(|part| out(&format!("dedup --counts --shard {part}/3"), &input)).collect();
        assert!(shards.iter().all(|shard| shard.len() > whole.len() / 10));
        assert_eq!(sorted_lines(&shards.concat()), sorted_lines(&whole));
    }
}

#[test]
fn the_memory_limit_bounds_the_classes() {
    let input = out("gen random 20 60 --count 9000 --to graph6", "");
    let printed = run("dedup --max-memory 200K", &input).fails(3, "--shard");
    assert!(!printed.is_empty() && input.starts_with(&printed));
}

#[test]
fn a_live_pipe_gets_each_answer_at_once_and_may_close() {
    let mut child = spawn(&["canon", "--threads", "2"]);
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for line in ["@\n", "Bw\n", "A_\n"] {
        let mut answer = String::new();
        stdin.write_all(line.as_bytes()).unwrap();
        stdout.read_line(&mut answer).unwrap();
        assert_eq!(answer, line);
    }
    drop(stdout);
    // The input stays open, so only the closed output can end the run.
    while stdin.write_all(b"Bw\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}
