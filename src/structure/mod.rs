//! Points that may be renamed, and one value built from them.
