//! The integer types that can name vertices.

use core::{fmt, hash::Hash};

use crate::Error;

mod sealed {
    /// Conversions for the crate's own use, where the value is known to fit.
    pub trait Narrow {
        /// Whether this is `u32`, for which the library holds compiled code.
        const IS_DEFAULT: bool;

        fn new(value: usize) -> Self;
        fn get(self) -> usize;
    }
}

/// An integer type that stores vertices: `u8`, `u16`, `u32` or `usize`.
///
/// A narrower type saves memory and never changes an answer. Functions take vertices as `usize`,
/// and lend them as slices of the index type.
///
/// ```
/// use isotrace::{Graph, VertexIndex};
///
/// assert_eq!(u8::MAX_VERTICES, 255);
/// assert!(Graph::<u8>::from_edges(256, []).is_err());
/// ```
pub trait VertexIndex:
    sealed::Narrow + Copy + Default + Ord + Hash + fmt::Debug + fmt::Display + Send + Sync + 'static
{
    /// The most vertices that a graph of this index type can have.
    const MAX_VERTICES: usize;

    /// The vertex as a `usize`.
    #[inline]
    fn index(self) -> usize {
        self.get()
    }
}

macro_rules! vertex_index {
    ($($type:ty: $limit:expr, $is_default:expr;)*) => {$(
        impl sealed::Narrow for $type {
            const IS_DEFAULT: bool = $is_default;

            #[inline(always)]
            fn new(value: usize) -> Self {
                debug_assert!(value <= Self::MAX as usize);
                value as Self
            }

            #[inline(always)]
            fn get(self) -> usize {
                self as usize
            }
        }

        impl VertexIndex for $type {
            const MAX_VERTICES: usize = $limit as usize;
        }
    )*};
}

// The count itself must fit the type, since cell sizes and degrees are stored in it too.
vertex_index! {
    u8: u8::MAX, false;
    u16: u16::MAX, false;
    u32: i32::MAX, true;
    usize: i32::MAX, false;
}

/// A pointer to a function that is generic over the index type `$index`. For `u32` it points to the library's own copy.
///
/// Generic code is compiled in each crate that uses it, at each edit and with that crate's options. A static is
/// compiled where it stands, and the branch that a constant rules out is not compiled at all.
#[cfg(not(target_os = "none"))]
macro_rules! compiled_once {
    ($index:ident, $function:expr, $pointer:ty) => {
        if $index::IS_DEFAULT {
            let own: &dyn core::any::Any = {
                type $index = u32;
                static OWN: $pointer = $function;
                &OWN
            };
            *own.downcast_ref::<$pointer>().expect("the default index type is u32")
        } else {
            $function as $pointer
        }
    };
}

/// Firmware is optimized as a whole, and mostly has a narrower index type, so the library holds no copy for it.
#[cfg(target_os = "none")]
macro_rules! compiled_once {
    ($index:ident, $function:expr, $pointer:ty) => {
        $function as $pointer
    };
}
pub(crate) use compiled_once;

/// `Ok` if `I` can name `count` vertices.
pub(crate) const fn check_count<I: VertexIndex>(count: usize) -> Result<(), Error> {
    if count <= I::MAX_VERTICES { Ok(()) } else { Err(Error::TooManyVertices { count, limit: I::MAX_VERTICES }) }
}
