//! An image with no allocator that finds the form of a molecule, with its atoms and bonds in color.
//! It prints what `isotrace canon --scheme latest` prints for the same file, and then the order of the group.

#![cfg_attr(target_os = "none", no_std, no_main)]

use core::hint::black_box;

use isotrace::{Error, SmallEdgeColoredGraph, SmallGraph};
use isotrace_firmware::platform::{measure, println};

isotrace_firmware::entry!(solve);

const CAFFEINE: &str = include_str!("../../caffeine.dimacs");

/// The numbers on each line of a DIMACS file that starts with `kind`.
fn lines<const COUNT: usize>(kind: &str) -> impl Iterator<Item = Result<[usize; COUNT], Error>> {
    CAFFEINE.lines().filter_map(move |line| line.strip_prefix(kind)).map(|line| {
        let (mut numbers, mut words) = ([0; COUNT], line.split_ascii_whitespace());
        for number in &mut numbers {
            *number =
                words.next().and_then(|word| word.parse().ok()).ok_or(Error::Invalid { cause: "not a number" })?;
        }
        Ok(numbers)
    })
}

fn read() -> Result<SmallEdgeColoredGraph<16>, Error> {
    let mut atoms = SmallGraph::undirected(lines::<2>("n ").count())?;
    for line in lines("n ") {
        let [atom, element] = line?;
        atoms.set_color(atom - 1, element as u32)?;
    }
    let mut molecule = SmallEdgeColoredGraph::from(atoms);
    for line in lines("e ") {
        let [from, to, bond] = line?;
        molecule.add_edge(from - 1, to - 1, bond as u32)?;
    }
    Ok(molecule)
}

fn solve() -> Result<(), Error> {
    let molecule = read()?;

    // The results are made inside the measurement, so that their bytes count too.
    measure(format_args!("caffeine, form"), || _ = black_box(&black_box(&molecule).canonical_form()));
    measure(format_args!("caffeine, group"), || _ = black_box(&black_box(&molecule).automorphisms()));

    let form = molecule.canonical_form();
    println!("p edge {} {}", form.graph().vertex_count(), form.graph().edge_count());
    for (atom, element) in form.graph().colors().iter().enumerate() {
        println!("n {} {}", atom + 1, element);
    }
    for (from, to, bond) in form.edges() {
        println!("e {} {} {}", from + 1, to + 1, bond);
    }
    println!("order {}", molecule.automorphisms().order());
    Ok(())
}
