//! Compressed files. Each sample is the line `DQc` as the format's own program packs it.

use std::io::{self, Read};

use isotrace::format::{Diagnostic, DiagnosticKind, ReadOptions, Reader, Unpacker};

use crate::{plain, shown};

const SAMPLES: [(&str, &[u8]); 4] = [
    ("gzip", include_bytes!("path.g6.gz")),
    ("xz", include_bytes!("path.g6.xz")),
    ("bzip2", include_bytes!("path.g6.bz2")),
    ("zstd", include_bytes!("path.g6.zst")),
];

const PATH: &str = "0 1 2 3 4 | 0-2 0-4 1-3 3-4";

fn unpacked(stream: impl Read + Send, options: ReadOptions) -> Result<Vec<String>, Diagnostic> {
    Reader::new(Unpacker::new(stream, &options), options).map(|record| Ok(shown(&record?))).collect()
}

#[test]
fn every_member_is_read() {
    for (name, bytes) in SAMPLES.into_iter().chain([("plain", &b"DQc\n"[..])]) {
        assert_eq!(unpacked(bytes[..1].chain(&bytes[1..]).chain(bytes), plain()).unwrap(), [PATH; 2], "{name}");
    }
    let skippable_frame = b"\x50\x2a\x4d\x18\x02\0\0\0??";
    assert_eq!(unpacked(skippable_frame.chain(SAMPLES[3].1), plain()).unwrap(), [PATH]);
}

#[test]
fn damage_is_an_error_or_changes_nothing() {
    for (name, bytes) in SAMPLES {
        for length in 8..bytes.len() {
            let error = unpacked(&bytes[..length], plain()).expect_err(name);
            assert_eq!(error.cause(), format!("the {name} data is cut short"));
        }
        for place in 0..bytes.len() {
            let mut damaged = bytes.to_vec();
            damaged[place] ^= 1;
            assert!(unpacked(&damaged[..], plain()).map_or(true, |graphs| graphs == [PATH]), "{name} at {place}");
        }
    }
}

#[test]
fn the_unpacked_size_has_a_limit() {
    for (name, bytes) in SAMPLES {
        assert_eq!(unpacked(bytes, plain().max_unpacked_bytes(4)).unwrap(), [PATH], "{name}");
        assert_eq!(unpacked(bytes, plain().max_unpacked_bytes(3)).unwrap_err().kind(), DiagnosticKind::UnpackedLimit);
    }
    // A zstd frame whose blocks each repeat one byte 128 Ki times, 1 GiB in all.
    let bomb = [&b"\x28\xb5\x2f\xfd\x00\x38"[..], &b"\x02\x00\x10?".repeat(1 << 13)].concat();
    let error = io::copy(&mut Unpacker::new(&bomb[..], &plain()), &mut io::sink()).unwrap_err();
    assert!(error.to_string().contains("limit of 67108864 bytes"), "{error}");
}

#[test]
fn gzip_may_be_padded_with_zeros() {
    let (gzip, zeros) = (SAMPLES[0].1, &[0; 10_000][..]);
    assert_eq!(unpacked(gzip.chain(zeros).chain(gzip).chain(zeros), plain()).unwrap(), [PATH; 2]);
    assert!(unpacked(gzip.chain(zeros).chain(&b"DQc\n"[..]), plain()).is_err());
}

#[test]
fn a_zstd_frame_has_the_size_that_it_declares() {
    let frame = |size: u8| [&b"\x28\xb5\x2f\xfd\x80\x00"[..], &[size, 0, 0, 0], b"\x21\0\0DQc\n"].concat();
    assert_eq!(unpacked(&frame(4)[..], plain()).unwrap(), [PATH]);
    for size in [0, 3, 5] {
        assert!(unpacked(&frame(size)[..], plain()).unwrap_err().cause().contains("size"), "{size}");
    }
}
