//! Compact, storable bytes of a canonical form.
