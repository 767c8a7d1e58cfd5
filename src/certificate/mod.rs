//! Compact, storable bytes of a canonical form.

mod bits;
mod form;
mod hash;
mod labeled;
mod layout;
mod runs;
mod small;
mod structure;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::{fmt, str::FromStr};

pub use hash::CertificateHash;
use layout::Origin;

use crate::{Error, Graph, LabeledGraph, Scheme, VertexIndex, fallible};

/// A canonical form as compact bytes: the form version, the scheme, and the canonical graph with its labels.
/// That of a [`Structure`](crate::structure::Structure) holds the canonical structure instead.
///
/// Two certificates of one version and scheme are equal exactly if their graphs are isomorphic. The bytes are the same
/// on every platform, and every later release decodes them, so a stored certificate migrates by canonizing its graph
/// again. A plain graph on 10 vertices takes at most 9 bytes.
///
/// ```
/// use isotrace::{Certificate, FORM_VERSION, Graph};
///
/// let path: Graph = Graph::from_edges(3, [(0, 1), (1, 2)])?;
/// let stored: Vec<u8> = path.canonical_form()?.certificate()?.into_bytes();
///
/// let mut certificate = Certificate::from_bytes(&stored)?;
/// if certificate.form_version() != FORM_VERSION {
///     certificate = certificate.to_graph::<u32>()?.canonical_form()?.certificate()?;
/// }
/// let same_path: Graph = Graph::from_edges(3, [(2, 0), (0, 1)])?;
/// assert_eq!(certificate, same_path.canonical_form()?.certificate()?);
/// # Ok::<(), isotrace::Error>(())
/// ```
// Invariant: `bytes` is what `labeled::encode` writes for `origin` and some graph, or `structure::encode` for some structure.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Certificate {
    bytes: Vec<u8>,
    origin: Origin,
}

impl Certificate {
    /// Checks stored bytes, in time and memory linear in their length.
    ///
    /// They must be the one encoding of some graph or structure. Whether that graph is in canonical order is not checked:
    /// canonize the graph again if the source is not trusted.
    ///
    /// # Errors
    /// If the bytes are malformed, or come from a later release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let origin = Origin::read(bytes)?;
        let mut encoded = fallible::with_capacity(bytes.len())?;
        if bytes.starts_with(&structure::MARK) {
            structure::encode(origin, &structure::decode(bytes)?, &mut encoded)?;
        } else {
            labeled::encode(origin, &labeled::decode(bytes)?, &mut encoded)?;
        }
        if encoded != bytes {
            return Err(Error::Invalid { cause: "the certificate is not the one encoding of its graph" });
        }
        Ok(Self { bytes: encoded, origin })
    }

    /// The bytes to store.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bytes to store, owned.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The [`Scheme::form_version`] in the release that computed the form.
    pub fn form_version(&self) -> u32 {
        self.origin.version.into()
    }

    /// The scheme of the form.
    pub fn scheme(&self) -> Scheme {
        self.origin.scheme
    }

    /// The canonical graph.
    ///
    /// # Errors
    /// If `I` is too narrow, or the graph has labels that are not colors, or the certificate holds a structure.
    pub fn to_graph<I: VertexIndex>(&self) -> Result<Graph<I>, Error> {
        match labeled::strip_mark(self.graph_bytes()?) {
            (true, _) => {
                Err(Error::Invalid { cause: "the certificate holds labels, which a colored graph would lose" })
            }
            (false, bytes) => Ok(layout::decode(bytes)?.0),
        }
    }

    /// The canonical graph of any graph's certificate, with its labels.
    ///
    /// # Errors
    /// If `I` is too narrow, or the certificate holds a structure.
    pub fn to_labeled_graph<I: VertexIndex>(&self) -> Result<LabeledGraph<I>, Error> {
        labeled::decode(self.graph_bytes()?)
    }

    fn graph_bytes(&self) -> Result<&[u8], Error> {
        if self.is_structure() {
            return Err(Error::Invalid { cause: "the certificate holds a structure, and not a graph" });
        }
        Ok(&self.bytes)
    }

    /// The 128-bit hash of the bytes.
    pub fn hash128(&self) -> CertificateHash {
        CertificateHash::new(self.origin, &self.bytes)
    }
}

impl AsRef<[u8]> for Certificate {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// Two hex digits for each byte.
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// Reads the hex digits that `Display` writes, with the checks of [`Certificate::from_bytes`].
impl FromStr for Certificate {
    type Err = Error;

    fn from_str(digits: &str) -> Result<Self, Error> {
        let digit = |byte: u8| char::from(byte).to_digit(16);
        let mut bytes = fallible::with_capacity(digits.len() / 2)?;
        for pair in digits.as_bytes().chunks(2) {
            let byte = if let &[high, low] = pair { digit(high).zip(digit(low)) } else { None };
            let (high, low) =
                byte.ok_or(Error::Invalid { cause: "a certificate is written as pairs of hex digits" })?;
            bytes.push((high << 4 | low) as u8);
        }
        Self::from_bytes(&bytes)
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Certificate({self})")
    }
}
