//! The command line, run as a process.

#![cfg(feature = "cli")]

mod binary;
mod commands;
mod groups;
mod labels;
mod limits;
mod peers;
mod streams;
