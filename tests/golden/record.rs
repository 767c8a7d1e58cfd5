//! Writes the files of a new version of `latest`.

use std::{fs::File, io::Write};

use isotrace::{Options, Scheme, Solver};

use crate::{line, path, sweep, zoo};

#[test]
#[ignore = "writes the files of a new form version"]
fn record_a_new_version() {
    let (mut forms, version) = (String::new(), Scheme::Latest.form_version());
    let mut solver = Solver::new(Options::default().scheme(Scheme::Latest));
    for (name, graph) in zoo::graphs().unwrap() {
        let form = solver.canonical_form(&graph).unwrap();
        forms += &(line(name, &form.certificate().unwrap(), form.graph()) + "\n");
    }
    for (prefix, text) in [("", forms), ("sweep-", sweep(version))] {
        let mut file = File::create_new(path(prefix, version)).expect("a recorded version is never rewritten");
        file.write_all(text.as_bytes()).unwrap();
    }
}
