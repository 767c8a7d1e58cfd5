//! The command line, run as a process.

#![cfg(feature = "cli")]

mod binary;
mod blocks;
mod commands;
mod enumerate;
mod groups;
mod labels;
mod limits;
mod peers;
mod round_trips;
mod streams;
