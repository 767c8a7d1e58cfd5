//! Writes the files of a new form version.

use std::{fs::File, io::Write};

use isotrace::{FORM_VERSION, Options, Solver};

use crate::{line, path, sweep, zoo};

#[test]
#[ignore = "writes the files of a new form version"]
fn record_a_new_version() {
    let mut forms = String::new();
    for (name, graph) in zoo::graphs().unwrap() {
        for scheme in zoo::SCHEMES {
            let mut solver = Solver::new(Options::default().scheme(scheme));
            let form = solver.canonical_form(&graph).unwrap();
            forms += &(line(name, &form.certificate().unwrap(), form.graph()) + "\n");
        }
    }
    for (prefix, text) in [("", forms), ("sweep-", sweep())] {
        let mut file = File::create_new(path(prefix, FORM_VERSION)).expect("a recorded version is never rewritten");
        file.write_all(text.as_bytes()).unwrap();
    }
}
