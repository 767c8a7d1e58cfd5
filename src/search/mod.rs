//! How the best leaf of the tree is reached, and the automorphisms on the way. Nothing here can change a form.
//!
//! `rules` defines the tree and `trace` the order on its nodes. The canonical leaf has the best traces, and among
//! those the best labeled graph. All else only gets there sooner, so the searches can replace one another at any time
//! and keep the automorphisms that were found.

mod best;
mod breadth_first;
mod budget;
mod child_classes;
mod children;
mod context;
mod depth_first;
mod engine;
mod experiments;
mod fork;
mod frontier;
mod known;
mod lane;
mod matching;
mod probe;
mod scheduler;
mod screening;
mod strategy;
mod sweeping;
mod workers;

pub(crate) use engine::{Engine, Request};
pub(crate) use matching::{Mismatch, Turn};
pub(crate) use scheduler::Scheduler;

use crate::goal::Goal;
