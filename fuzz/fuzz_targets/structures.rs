//! The answers for structures agree with brute force and survive relabeling, and no bytes make their decoder panic.
#![no_main]

use isotrace::{
    Certificate, Options,
    check::{self, Fault, Structures},
};
use isotrace_fuzz::{run, scheme_and_size};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[choice, seed], rest| {
        let structure = if choice < 224 {
            Structures::new(0..=if choice < 160 { 7 } else { 24 }).build(rest)?
        } else {
            let bytes = [&[0, 0, 1, 0], rest].concat();
            let Ok(certificate) = Certificate::from_bytes(&bytes) else { return Ok(()) };
            assert_eq!(certificate.as_bytes(), bytes);
            certificate.to_structure()?
        };
        let options = Options::default().scheme(scheme_and_size(choice).0).max_work(20_000_000);
        match if structure.point_count() <= 24 {
            check::verify_structure(&structure, &options, seed.into())
        } else {
            Ok(())
        } {
            Ok(()) => Ok(()),
            Err(Fault::Error(error)) => Err(error),
            Err(fault) => panic!("{fault}: {structure:?}"),
        }
    });
});
