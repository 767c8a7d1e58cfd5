//! From a canonical form to its certificate.

use alloc::vec::Vec;

use super::{Certificate, layout};
use crate::{CanonicalForm, Error, VertexIndex};

impl<I: VertexIndex> CanonicalForm<I> {
    /// This form as compact bytes to compare, hash and store. See [`Certificate`].
    ///
    /// # Errors
    /// If memory runs out.
    pub fn certificate(&self) -> Result<Certificate, Error> {
        let mut bytes = Vec::new();
        self.append_certificate(&mut bytes)?;
        Ok(Certificate { origin: layout::Origin::read(&bytes)?, bytes })
    }

    /// Appends the bytes of the [`certificate`](Self::certificate), and allocates only if `buffer` lacks the room.
    ///
    /// No certificate is a prefix of another, so they can be packed without their lengths.
    ///
    /// ```
    /// use isotrace::{CertificateHash, Graph};
    ///
    /// let form = Graph::<u8>::from_edges(3, [(0, 1)])?.canonical_form()?;
    /// let mut buffer = Vec::with_capacity(64);
    /// form.append_certificate(&mut buffer)?;
    /// assert_eq!(CertificateHash::of_bytes(&buffer)?, form.certificate()?.hash128());
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If memory runs out. The buffer is then as it was.
    pub fn append_certificate(&self, buffer: &mut Vec<u8>) -> Result<(), Error> {
        let origin = layout::Origin { version: self.version as u8, scheme: self.scheme() };
        let start = buffer.len();
        layout::encode(origin, self.graph(), buffer).inspect_err(|_| buffer.truncate(start))
    }
}
