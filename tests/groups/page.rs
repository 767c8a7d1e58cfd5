//! The commands of docs/groups.md print what the page shows.

use std::{env, iter, path::Path, process::Command};

#[test]
fn the_commands_print_what_is_shown() {
    let folder = Path::new(env!("CARGO_BIN_EXE_isotrace")).parent().unwrap().to_owned();
    let path = env::join_paths(iter::once(folder).chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
    let blocks = include_str!("../../docs/groups.md").split("```console").skip(1);
    let steps: Vec<&str> = blocks.flat_map(|rest| rest.split("\n```").next().unwrap().split("\n$ ").skip(1)).collect();
    assert!(!steps.is_empty());
    for (command, shown) in steps.iter().map(|step| step.split_once('\n').unwrap()) {
        let output = Command::new("sh").args(["-c", command]).env("PATH", &path).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim_end(), shown, "{command}");
    }
}
