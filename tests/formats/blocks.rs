//! Set systems.

use isotrace::{
    format::{Format, ReadOptions, Writer},
    structure::Structure,
};

use crate::{assert_reads, assert_refused, plain, read, shown};

fn blocks() -> ReadOptions {
    plain().format(Format::Blocks)
}

#[test]
fn a_set_may_have_braces_and_commas() {
    for text in [
        "3 1 2\n# more\n3\n",
        "{1, 2, 3}\n{3}",
        "1,2,3\n3,,\n",
        "[[1,2,3],[3]]",
        "[ [ 1, 2, 3 ],\n\n  [ 3 ] ];\n",
        "(1\t2 3) (3)",
    ] {
        assert_reads(text, &blocks(), "1 2 3 b1:1 b2:1 | 1-b1 2-b1 3-b1 3-b2", &[]);
        let structure = read(text, &blocks()).unwrap()[0].to_structure().unwrap();
        assert_eq!(structure, Some(Structure::of_blocks(3, [vec![2], vec![0, 1, 2]]).unwrap()));
    }
    assert_reads(
        "a\n\n\n{}\n\n[[b1]]\n[[c]]\n",
        &blocks(),
        "a b1:1 | a-b1 / b1:1 | / b1 block1:1 | b1-block1 / c b1:1 | c-b1",
        &[],
    );
    assert_reads("Title\n1\n1\n", &blocks(), "Title 1 b1:1 b2:1 b3:1 | Title-b1 1-b2 1-b3", &["title"]);
    assert_reads("1 1\n", &blocks(), "1 b1:1 | 1-b1", &["twice"]);
    assert_eq!(read("1 2\n", &plain()).unwrap()[0].to_structure(), Ok(None));
}

#[test]
fn what_is_no_set_of_names_is_refused() {
    for text in ["{1, {2, 3}}", "{{1, 2}, 3}", "B1: 1 2", "1 2}", "[[1]] [[2]]"] {
        assert_refused(text, &blocks(), 1, "set of names");
    }
    assert_refused("{1, 2\n3}", &blocks(), 1, "end on the line");
    assert_refused("[[1],\n", &blocks(), 1, "never closed");
    assert_refused("New York, Rome", &blocks(), 1, "quote");
}

#[test]
fn written_blocks_are_recognized() {
    let records = read("'a \"b\"' \"#c\" d\n{}\nd\nd\n\n1 2\n", &blocks()).unwrap();
    let mut text = Vec::new();
    Writer::new(Format::Blocks).write_records(&records, &mut text).unwrap();
    assert_reads(text, &plain(), &records.iter().map(shown).collect::<Vec<_>>().join(" / "), &[]);
    for other in ["Bw", "p edge 3 1\nn 3 1\ne 1 3\n"] {
        assert!(Writer::new(Format::Blocks).write_records(&read(other, &plain()).unwrap(), &mut Vec::new()).is_err());
    }
}
