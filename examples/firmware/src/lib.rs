//! What the images share. Each builds for the board and for the machine that you work on, and must print the same
//! on both, but for the measurements, whose lines start with `#`.

#![no_std]

#[cfg_attr(target_os = "none", path = "board.rs")]
#[cfg_attr(not(target_os = "none"), path = "workstation.rs")]
pub mod platform;
pub mod samples;
