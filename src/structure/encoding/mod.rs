//! FROZEN. The graph that stands for a structure. The forms of structures depend on all that is in this folder.
//!
//! Two things must hold. The graph is built from facts that survive relabeling, so isomorphic structures have isomorphic
//! graphs. And each automorphism of the graph keeps the structure, and moves a point unless it is the identity. The graph
//! need not tell structures apart, since a form is the relabeled structure and not the graph.
//!
//! | step | does |
//! |---|---|
//! | `fixed` | values that every automorphism fixes get no vertex, and only mark their items |
//! | `nodes` | each other container becomes a *node*, with a *template* and with *links* from its *slots* to its items |
//! | `rings`, `orientations` | cycles and oriented values get further nodes |
//! | `sorts` | slots that never hold the same item need not be told apart by anything else |
//! | `pairs` | nodes on two points become edges |
//! | `graph` | the other nodes become vertices of a plain graph |

mod fixed;
mod graph;
mod nodes;
mod orientations;
mod pairs;
mod rings;
mod sorts;

use alloc::vec::Vec;

use self::{fixed::Fixed, nodes::Writer};
use super::Body;
use crate::{Graph, Result, meter::Meter};

const NONE: u32 = u32::MAX;

pub(super) enum Encoded {
    /// Its first vertices are the points. Their colors are the least, and ascend with those of the body.
    Graph(Graph),
    /// These oriented values would take too many vertices.
    TooLong(Vec<u32>),
}

/// The body must be normal. It gives up once the links alone take over `max_bytes`.
pub(super) fn encode(body: &Body, max_bytes: usize, meter: &mut Meter) -> Result<Encoded> {
    meter.tick(body.points as usize + body.size())?;
    let fixed = Fixed::new(body)?;
    let (nodes, too_long) = Writer::write(body, &fixed, max_bytes, meter)?;
    if !too_long.is_empty() {
        return Ok(Encoded::TooLong(too_long));
    }
    graph::build(body, &nodes, fixed.marks).map(Encoded::Graph)
}
