//! A fixed-size name for a certificate.

use core::{fmt, str::FromStr};

use super::layout::Origin;
use crate::{Error, Scheme};

/// The 128-bit XXH3 hash of a [`Certificate`](crate::Certificate), with its form version and scheme.
///
/// It prints as one word, such as `v1-auto-` and 32 hex digits, and parses back. Among hashes of one version and
/// scheme, unequal ones prove that the graphs are not isomorphic. Equal ones prove nothing, since XXH3 does not resist
/// collisions made on purpose: compare the certificates.
///
/// ```
/// use isotrace::{CertificateHash, Graph};
///
/// let path: Graph = Graph::from_edges(3, [(0, 1), (1, 2)])?;
/// let hash = path.canonical_form()?.certificate()?.hash128();
/// let word = hash.to_string();
/// assert!(word.ends_with(&format!("-auto-{:032x}", hash.to_u128())));
/// assert_eq!(word.parse::<CertificateHash>()?, hash);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CertificateHash {
    origin: Origin,
    value: u128,
}

impl CertificateHash {
    pub(super) fn new(origin: Origin, certificate: &[u8]) -> Self {
        Self { origin, value: xxhash_rust::xxh3::xxh3_128(certificate) }
    }

    /// The hash of a certificate that lies in the caller's buffer. Only its version and scheme are checked.
    ///
    /// # Errors
    /// If the bytes do not start as a certificate does.
    pub fn of_bytes(certificate: &[u8]) -> Result<Self, Error> {
        Ok(Self::new(Origin::read(certificate)?, certificate))
    }

    /// The [`Scheme::form_version`] in the release that computed the form.
    pub fn form_version(self) -> u32 {
        self.origin.version.into()
    }

    /// The scheme of the form.
    pub fn scheme(self) -> Scheme {
        self.origin.scheme
    }

    /// The 128 bits.
    pub fn to_u128(self) -> u128 {
        self.value
    }
}

impl fmt::Display for CertificateHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "v{}-{}-{:032x}", self.origin.version, self.origin.scheme, self.value)
    }
}

impl fmt::Debug for CertificateHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for CertificateHash {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let parse = || {
            let (version, rest) = word.strip_prefix('v')?.split_once('-')?;
            let (scheme, digits) = rest.split_once('-')?;
            // The number parsers alone would let signs and leading zeros pass.
            if version.starts_with(['0', '+']) || digits.starts_with('+') || digits.len() != 32 {
                return None;
            }
            let origin = Origin { version: version.parse().ok()?, scheme: scheme.parse().ok()? };
            Some(Self { origin, value: u128::from_str_radix(digits, 16).ok()? })
        };
        parse().ok_or(Error::Invalid { cause: "a hash is written as vVERSION-SCHEME- and 32 hex digits" })
    }
}
