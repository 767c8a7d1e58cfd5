//! The solver behind the opaque pointer.

use std::{
    alloc::{Layout, alloc},
    ffi::{c_int, c_void},
    ptr,
};

use isotrace::{Options, Scheme, Solver};

use crate::status::{Status, guard};

/// By their numbers in the header.
pub(crate) const SCHEMES: [Scheme; 4] = [Scheme::Auto, Scheme::OneDim, Scheme::TwoDim, Scheme::Latest];

/// `isotrace_options`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct RawOptions {
    scheme: u32,
    max_bytes: usize,
    max_work: u64,
    cancel: Option<unsafe extern "C" fn(*mut c_void) -> c_int>,
    cancel_context: *mut c_void,
}

/// `isotrace_solver`: the solver, and room for a certificate that is kept between calls.
pub struct Handle {
    pub(crate) solver: Solver,
    pub(crate) certificate: Vec<u8>,
}

impl RawOptions {
    /// # Safety
    /// `cancel` can be called with its context as long as the solver lives.
    unsafe fn to_solver(self) -> Result<Solver, Status> {
        let mut options = Options::default().scheme(*SCHEMES.get(self.scheme as usize).ok_or(Status::InvalidArgument)?);
        if self.max_bytes != 0 {
            options = options.max_bytes(self.max_bytes);
        }
        if self.max_work != 0 {
            options = options.max_work(self.max_work);
        }
        let mut solver = Solver::new(options);
        if let Some(cancel) = self.cancel {
            let context = self.cancel_context.expose_provenance();
            // SAFETY: the caller's promise. The solver has no threads, so the hook runs on the thread of the call.
            solver.set_cancel_hook(move |_| unsafe { cancel(ptr::with_exposed_provenance_mut(context)) } != 0);
        }
        Ok(solver)
    }
}

/// Makes a solver.
///
/// # Safety
/// Each pointer is null or valid, and the cancel hook can be called with its context as long as the solver lives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isotrace_solver_new(options: *const RawOptions, solver: *mut *mut Handle) -> i32 {
    guard(|| {
        if solver.is_null() {
            return Err(Status::InvalidArgument);
        }
        // SAFETY: the caller's promises. The block has the nonzero layout of a `Box<Handle>`, which frees it later;
        // `Box::new` itself would abort if memory ran out.
        unsafe {
            solver.write(ptr::null_mut());
            let configured = options.as_ref().map(|options| options.to_solver()).transpose()?;
            let handle = alloc(Layout::new::<Handle>()).cast::<Handle>();
            if handle.is_null() {
                return Err(Status::OutOfMemory);
            }
            handle.write(Handle { solver: configured.unwrap_or_default(), certificate: Vec::new() });
            solver.write(handle);
        }
        Ok(())
    })
}

/// Frees a solver.
///
/// # Safety
/// `solver` is null, or came from [`isotrace_solver_new`] and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isotrace_solver_free(solver: *mut Handle) {
    if !solver.is_null() {
        // SAFETY: the caller's promise.
        drop(unsafe { Box::from_raw(solver) });
    }
}
