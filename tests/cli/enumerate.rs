//! `isotrace enumerate`

use crate::binary::{out, run, sorted_lines};

/// The counts are those of A000088, A001349, A006785, A006786, A033995, A000055 and A002851 in the OEIS.
#[test]
fn each_flag_gives_the_known_number() {
    for (flags, count) in [
        ("1", 1),
        ("6", 156),
        ("6 --connected", 112),
        ("7 --triangle-free", 107),
        ("7 --square-free", 117),
        ("7 --bipartite", 88),
        ("8 --connected --edges :7", 23),
        ("8 --connected --degree 3", 5),
        ("17 --edges 0:2", 4),
        ("33 --edges :1", 2),
        ("5 --degree 3:3", 0),
        ("5 --edges 11:", 0),
    ] {
        assert_eq!(out(&format!("enumerate {flags} --count"), ""), format!("{count}\n"), "{flags}");
        assert_eq!(out("dedup", &out(&format!("enumerate {flags}"), "")).lines().count(), count, "{flags}");
    }
}

#[test]
fn threads_change_nothing_and_shards_make_the_whole() {
    let whole = out("enumerate 7 --threads 1", "");
    assert!(whole == out("enumerate 7 --threads 3", ""));
    for parts in [0..3, 1..4] {
        let shards: Vec<_> = parts.map(|part| out(&format!("enumerate 7 --shard {part}/3"), "")).collect();
        assert!(shards.iter().all(|shard| !shard.is_empty()));
        assert!(sorted_lines(&shards.concat()) == sorted_lines(&whole));
    }
}

#[test]
fn bad_bounds_are_refused() {
    run("enumerate 65", "").fails(2, "0..=64");
    run("enumerate 5 --edges 4:3", "").fails(2, "above the upper");
    run("enumerate 5 --degree 1-3", "").fails(2, "expected a range");
    run("enumerate 5 --shard 4/3", "").fails(2, "I/N");
}
