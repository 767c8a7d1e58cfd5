//! No bytes make the certificate decoder panic, and those that it accepts hold a graph.
#![no_main]

use isotrace::Certificate;
use isotrace_fuzz::{laws, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[], bytes| {
        let Ok(certificate) = Certificate::from_bytes(bytes) else { return Ok(()) };
        assert_eq!(certificate.as_bytes(), bytes);
        assert_eq!(certificate.to_string().parse(), Ok(certificate.clone()));
        if certificate.is_structure() {
            return certificate.to_structure().map(drop);
        }
        let (graph, labels) = certificate.to_labeled_graph::<u32>()?.into_parts();
        assert_eq!(certificate.to_graph::<u8>().ok(), graph.with_index().ok().filter(|_| labels.is_empty()));
        if graph.vertex_count() <= 40 { laws::certificate_round_trips(&graph, certificate.scheme()) } else { Ok(()) }
    });
});
