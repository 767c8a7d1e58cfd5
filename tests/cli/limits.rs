//! Time and memory run out in every command, and names in messages are harmless.

use crate::binary::{BINARY, Folder, json, out, run};

#[test]
fn the_timeout_bounds_what_follows_the_search() {
    // Each would take minutes or for ever. The results before it are printed.
    let input = "p edge 2 0\np edge 3000000 0\np edge 2 0\n";
    for (command, threads) in [("aut --json", 1), ("aut --full", 2)] {
        let printed = run(&format!("{command} --timeout 500ms --threads {threads}"), input);
        assert_eq!(printed.fails(3, "<stdin>:2: the time limit"), out(command, "p edge 2 0\n"));
    }
    run("verify --relabelings 4000000000 --timeout 50ms", "Bg").fails(3, "<stdin>:1: the time limit");
    let large = "p edge 1000000 0\n";
    for command in ["relabel", "convert --to sparse6", "draw", "hash", "dedup", "iso"] {
        let printed = run(&format!("{command} --timeout 0.001ms"), &large.repeat(2));
        assert_eq!(printed.fails(3, "<stdin>:1: the time limit"), "", "{command}");
    }
}

#[test]
fn limits_hold_for_bit_rows() {
    for command in ["canon", "aut", "hash", "dedup"] {
        run(&format!("{command} --timeout 0"), "Bg").fails(3, "<stdin>:1: the time limit");
        run(&format!("{command} --max-memory 10"), "Bg").fails(3, "limit of 10 bytes");
        let stats = json(&run(&format!("{command} --stats"), "Bg\nDhc\n").err);
        assert_eq!(stats["graphs"], 2);
        assert!(["seconds", "refinements", "peak_bytes"].iter().all(|key| stats[key].as_f64().unwrap() > 0.0));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn every_command_says_so_when_memory_runs_out() {
    let folder = Folder::with(&[("g", "p edge 1500000 0\n")]);
    let commands =
        ["draw", "convert -f a", "canon --json", "aut --json", "hash", "dedup -f a", "iso g", "relabel", "verify"];
    for command in commands {
        // From too little to read the graph up to where the command is well under way.
        for megabytes in [30, 40, 55, 75] {
            let script = format!("ulimit -v {megabytes}000; exec \"$0\" {command} --threads 1 g >/dev/null");
            let run = folder.program("sh", &["-c", &script, BINARY], "");
            let is_limit = run.status == Some(3) && run.err.contains("memory");
            assert!(is_limit || run.status == Some(0), "{command} in {megabytes} MB: {run:?}");
        }
    }
    let script = "ulimit -v 75000; exec \"$0\" draw --threads 1 g";
    folder.program("sh", &["-c", script, BINARY], "").fails(3, "g:1: out of memory");
}

/// The decoder of zstd would panic, whereas the reader of DIMACS fails after the results before it.
#[cfg(target_os = "linux")]
#[test]
fn memory_is_a_limit_whether_or_not_the_code_can_recover() {
    // A frame that asks for a window of 128 MiB.
    let zstd = b"\x28\xb5\x2f\xfd\0\x88\x19\0\0Bg\n";
    let folder = Folder::with(&[("g", "p edge 2 0\np edge 40000000 0\n")]);
    std::fs::write(folder.0.path().join("packed"), zstd.repeat(2)).unwrap();
    let limited = |file| folder.program("sh", &["-c", "ulimit -v 90000; exec \"$0\" aut -j 1 $1", BINARY, file], "");
    limited("packed").fails(3, "packed: out of memory");
    assert_eq!(limited("g").fails(3, "g:2: out of memory"), out("aut", "p edge 2 0\n").replace("<stdin>", "g"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_stack_overflow_is_a_crash_and_no_limit() {
    let folder = Folder::with(&[("g", "p edge 64 1\ne 1 2\n")]);
    let with_stack = |kibibytes: u32| {
        folder.program("sh", &["-c", &format!("ulimit -c 0; ulimit -s {kibibytes}; exec \"$0\" aut g"), BINARY], "")
    };
    let runs = Vec::from_iter((20..100).step_by(8).map(with_stack));
    assert!(runs.iter().any(|run| run.err.contains("overflowed its stack")), "{runs:?}");
    assert!(runs.iter().all(|run| matches!(run.status, None | Some(0))), "{runs:?}");
}

#[cfg(unix)]
#[test]
fn control_characters_in_a_file_name_are_escaped() {
    let (name, shown) = ("a\x1b[2J\n\u{202e}b", r"a\u{1b}[2J\n\u{202e}b");
    for (text, command) in [("Bg\n", "aut"), ("Bg\n", "verify"), ("Bg\nB\n", "canon"), ("", "hash"), ("Bg\n", "iso")] {
        let run = Folder::with(&[(name, text)]).run(&format!("{command} {name}"), "");
        let said = run.out + &run.err;
        assert!(said.contains(shown) && !said.contains('\x1b'), "{command}: {said:?}");
    }
    run(&format!("aut {name}"), "").fails(2, shown);
    run(&format!("aut --vertices {name}"), "").fails(2, shown);
    assert!(!run(&format!("aut --{name}"), "").err.contains('\u{202e}'));
    assert_eq!(json(&Folder::with(&[(name, "Bg\n")]).run(&format!("dedup --json {name}"), "").ok())["file"], name);
}
