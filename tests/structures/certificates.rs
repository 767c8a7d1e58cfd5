//! The bytes of certificates.

use isotrace::{
    Certificate, Graph, Label, Solver,
    check::Structures,
    structure::{Set, Structure},
};

#[test]
fn the_example_of_the_guide_has_its_bytes() {
    let structure = Structure::new(2, Set([(1, "knows", 0)])).unwrap();
    let certificate = structure.certificate(&mut Solver::default()).unwrap();
    assert_eq!(certificate.to_string(), "0000010006030130070605056b6e6f77730762042e");
}

#[test]
fn a_dense_matrix_takes_under_a_byte_for_each_one() {
    let one = &Label::integer(1).unwrap();
    let ones = (0..1600).filter(|&cell| crate::noise(cell, 0) % 2 == 1).map(|cell| (cell / 40, cell % 40, one));
    let matrix = Structure::of_matrix(40, 40, ones.clone()).unwrap();
    assert!(matrix.certificate(&mut Solver::default()).unwrap().as_bytes().len() < ones.count());
}

#[test]
fn graphs_and_structures_never_pass_for_each_other() {
    let of_structure = Structure::new(0, Set([0; 0])).unwrap().certificate(&mut Solver::default()).unwrap();
    let of_graph = Graph::<u32>::default().canonical_form().unwrap().certificate().unwrap();
    assert!(of_structure.is_structure() && !of_graph.is_structure());
    assert!(of_structure.to_graph::<u32>().is_err() && of_structure.to_labeled_graph::<u32>().is_err());
    assert!(of_graph.to_structure().is_err());
}

#[test]
fn a_structure_has_one_encoding() {
    let mut accepted = 0;
    for seed in 0..30 {
        let structure = Structures::new(0..=6).sample(seed).unwrap();
        let certificate = structure.certificate(&mut Solver::default()).unwrap();
        let (bytes, form) = (certificate.as_bytes(), certificate.to_structure().unwrap());
        assert!((0..bytes.len()).all(|len| Certificate::from_bytes(&bytes[..len]).is_err()));
        assert!(Certificate::from_bytes(&[bytes, &[0]].concat()).is_err());
        for bit in 32..8 * bytes.len().min(60) {
            let mut changed = bytes.to_vec();
            changed[bit / 8] ^= 1 << (bit % 8);
            if let Ok(other) = Certificate::from_bytes(&changed) {
                assert_ne!(other.to_structure().unwrap(), form);
                accepted += 1;
            }
        }
    }
    assert!(accepted > 100);
}
