//! Long streams: order, threads, bit rows beside adjacency lists, shards and pipes.

use std::{
    collections::HashSet,
    io::{BufRead, BufReader, Write},
    process::{Child, Command, Stdio},
};

use isotrace::{
    Graph, GraphBuilder,
    format::{Format, Writer},
};

use crate::binary::{BINARY, Folder, json, labeled_graphs, out, run, sorted_lines};

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(BINARY);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Graphs on both sides of each width of bit rows, among lines that those cannot hold.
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

/// Random graphs of each order and density in a one-line format, with loops in half of them if it has loops.
fn lines(format: Format) -> String {
    let (mut text, mut state) = (Vec::new(), 1u64);
    let mut percent = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) % 100
    };
    let is_directed = format == Format::Digraph6;
    for n in [0, 1, 2, 3, 4, 7, 8, 9, 16, 17, 32, 33, 62, 63, 64, 65] {
        for (density, loops) in
            [0, 3, 10, 30, 50, 100].into_iter().flat_map(|density| [(density, false), (density, true)])
        {
            let mut builder =
                if is_directed { GraphBuilder::directed(n) } else { GraphBuilder::undirected(n) }.unwrap();
            for (from, to) in (0..n).flat_map(|from| (0..n).map(move |to| (from, to))) {
                let is_allowed = if from == to { loops && format != Format::Graph6 } else { is_directed || from < to };
                if is_allowed && percent() < density {
                    builder.add_edge(from, to).unwrap();
                }
            }
            let graph: Graph = builder.build().unwrap();
            Writer::new(format).write(&graph, &mut text).unwrap();
        }
    }
    String::from_utf8(text).unwrap()
}

/// The same graphs for the general reader and solver, which get any line with padding.
fn padded(lines: &str) -> String {
    lines.replace('\n', " \n")
}

#[test]
fn bit_rows_and_adjacency_lists_give_the_same_bytes() {
    let commands = [
        "canon",
        "canon --json --to digraph6",
        "canon --to sparse6",
        "canon --to graph6",
        "canon --directed --colors aab",
        "canon --max-edges 300",
        "canon --max-vertices 16",
        "hash",
        "hash --certificate",
        "hash --certificate --colors 70000,0,5",
        "dedup --counts --shard 1/2",
        "dedup --json --shard 1/2 --colors a",
        "convert --write-header --to digraph6",
        "relabel",
    ];
    for format in [Format::Graph6, Format::Sparse6, Format::Digraph6] {
        let (bare, general) = (lines(format), padded(&lines(format)));
        for command in commands {
            let (ours, theirs) = (run(command, &bare), run(command, &general));
            assert_eq!((ours.status, ours.err), (theirs.status, theirs.err), "{command} on {format}");
            assert!(ours.out == theirs.out, "{command} on {format}");
        }
        let groups = |input: &str| -> Vec<_> {
            let text = out("aut --json", input);
            text.lines().map(json).map(|group| (group["order"].clone(), group["orbits"].clone())).collect()
        };
        assert!(groups(&bare) == groups(&general), "{format}");
        let refinements = |input: &str| json(&run("canon --stats", input).err)["refinements"].as_u64().unwrap();
        assert_eq!(refinements(&bare), refinements(&general), "{format}");
    }
}

#[test]
fn threads_change_no_byte() {
    let input = mixed_stream() + "\n" + &labeled_graphs();
    for command in ["canon", "dedup --counts", "dedup --shard 1/3"] {
        let general = out(&format!("{command} --threads 1"), &padded(&input));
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
    // The last three have the right length, and the very last hides a line end.
    for bad in ["E??", "&B?", ":E!", "&BP!", "E?!?", "E?\n?"] {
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
    let size = |group| 720 / json(group)["order"].as_str().unwrap().parse::<u32>().unwrap();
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

/// A pipe has no size, so it gets the ordinary heap.
#[test]
fn a_heap_of_huge_pages_changes_no_answer() {
    let grid = out("gen grid 100 100", "");
    assert!(grid.len() > 48 << 10);
    let folder = Folder::with(&[("grid", &grid)]);
    for command in ["canon", "aut --json"] {
        assert!(folder.run(&format!("{command} grid"), "").ok() == out(command, &grid), "{command}");
    }
}
