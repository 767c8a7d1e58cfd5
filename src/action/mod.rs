//! How a group acts on values: stabilizers, orbits and representatives.
