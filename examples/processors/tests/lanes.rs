//! The library's tests of its vector code. Compiling that code alone spares the emulated targets all that the other
//! tests depend on.
#![allow(dead_code, unused_imports)]

#[path = "../../../src/mix.rs"]
mod mix;
#[path = "../../../src/simd/mod.rs"]
mod simd;
#[path = "../../../src/word.rs"]
mod word;
