//! Values that are one string: schemes, hashes, and certificates, which binary formats hold as bytes.

use core::{fmt, str::FromStr};

use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Certificate, CertificateHash, Error, Scheme};

struct WordVisitor<T>(fn(&str) -> Result<T, Error>);

impl<T> de::Visitor<'_> for WordVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<T, E> {
        self.0(word).map_err(E::custom)
    }
}

macro_rules! as_displayed {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_str(WordVisitor(Self::from_str))
            }
        }
    )*};
}

as_displayed!(Scheme, CertificateHash);

impl Serialize for Certificate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            serializer.serialize_bytes(self.as_bytes())
        }
    }
}

impl<'de> Deserialize<'de> for Certificate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_str(CertificateVisitor)
        } else {
            deserializer.deserialize_bytes(CertificateVisitor)
        }
    }
}

/// Takes either spelling, since serde's buffered enums claim to be human-readable whatever their source.
struct CertificateVisitor;

impl de::Visitor<'_> for CertificateVisitor {
    type Value = Certificate;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a certificate as bytes or hex digits")
    }

    fn visit_str<E: de::Error>(self, digits: &str) -> Result<Certificate, E> {
        digits.parse().map_err(E::custom)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Certificate, E> {
        Certificate::from_bytes(bytes).map_err(E::custom)
    }
}
