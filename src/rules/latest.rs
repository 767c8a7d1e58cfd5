//! The scheme `latest`: the fastest rules of this release. Once released, any change here raises its version.

use super::{Rules, v1};
use crate::Scheme;

pub(crate) const LATEST: Rules = Rules { version: Scheme::Latest.form_version(), ..v1::AUTO };
