//! Random elements are uniform: all sequences of numbers give all elements, each once.

use isotrace::{Error, Graph, Permutation, PermutationGroup};

use crate::samples::{Elements, elements, nested};

/// The element for each sequence of numbers that the group can ask for.
fn all_outcomes(group: &PermutationGroup) -> Vec<Vec<u32>> {
    let mut outcomes = Vec::new();
    loop {
        let mut rest = outcomes.len();
        let element = group.random_element(|bound| (rest % bound, rest /= bound).0).unwrap();
        if rest > 0 {
            return outcomes;
        }
        outcomes.push(element.images().to_vec());
    }
}

#[test]
fn each_element_has_one_sequence_of_numbers() {
    let groups = (0..150).map(|seed| nested(seed, 2).automorphisms().unwrap());
    let small: Vec<_> = groups.filter(|group| group.order() < 1000u32.into()).collect();
    assert!(small.len() > 40);
    for group in small {
        let outcomes = all_outcomes(&group.to_group().unwrap());
        assert_eq!(group.order(), outcomes.len().into());
        assert_eq!(Elements::from_iter(outcomes), elements(&group));
    }
}

#[test]
fn so_it_is_for_given_generators_and_their_stabilizers() {
    let cycles = [&[0, 1, 2, 3, 4][..], &[0, 1, 2]].map(|cycle| Permutation::from_cycles(5, [cycle]).unwrap());
    let alternating = PermutationGroup::new(5, &cycles).unwrap();
    for (group, order) in [(alternating.stabilizer(&[3]).unwrap(), 12), (alternating, 60)] {
        let outcomes = all_outcomes(&group);
        assert_eq!((outcomes.len(), Elements::from_iter(outcomes).len()), (order, order));
    }
}

#[test]
fn a_number_out_of_range_is_an_error() {
    let group = Graph::<u32>::from_edges(3, []).unwrap().automorphisms().unwrap().to_group().unwrap();
    assert!(matches!(group.random_element(|bound| bound), Err(Error::Invalid { .. })));
}
