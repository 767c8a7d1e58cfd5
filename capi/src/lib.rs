//! The C interface of isotrace. `include/isotrace.h` is its manual, and names what the caller must promise: each
//! pointer is null or valid for the length that the header gives, and no solver is in two calls at once.

mod memory;
mod solver;
mod status;

use std::{
    ffi::{c_char, c_int, c_void},
    io::Write,
};

use isotrace::{CertificateHash, Error, FORM_VERSION};
pub use memory::{Buffer, RawGraph};
use memory::{read_graph, write_array, write_buffer};
pub use solver::{Handle, RawOptions, isotrace_solver_free, isotrace_solver_new};
pub use status::isotrace_status_message;
use status::{Status, guard};

const HASH_CAPACITY: usize = 64;

/// `isotrace_generator_callback`.
pub type GeneratorCallback = unsafe extern "C" fn(*mut c_void, *const u32, *const u32, usize);

/// The version of the frozen forms.
#[unsafe(no_mangle)]
pub extern "C" fn isotrace_form_version() -> u32 {
    FORM_VERSION
}

/// The version of a scheme's forms, or 0 for an unknown scheme.
#[unsafe(no_mangle)]
pub extern "C" fn isotrace_scheme_form_version(scheme: u32) -> u32 {
    solver::SCHEMES.get(scheme as usize).map_or(0, |scheme| scheme.form_version())
}

/// Finds the canonical form.
///
/// # Safety
/// The promises of the header hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isotrace_canonical_form(
    solver: *mut Handle,
    graph: *const RawGraph,
    new_of_old: *mut u32,
    certificate: *mut Buffer,
    hash: *mut c_char,
) -> i32 {
    guard(|| {
        // SAFETY: both are null or valid, and the solver is in no other call.
        let (handle, graph) = unsafe { (solver.as_mut().ok_or(Status::InvalidArgument)?, read_graph(graph)?) };
        let form = handle.solver.canonical_form(&graph)?;
        // SAFETY: null, or one entry for each vertex.
        unsafe { write_array(new_of_old, form.labeling().new_of_old()) };
        if certificate.is_null() && hash.is_null() {
            return Ok(());
        }
        handle.certificate.clear();
        form.append_certificate(&mut handle.certificate)?;
        let mut word = [0; HASH_CAPACITY];
        write!(&mut word[..HASH_CAPACITY - 1], "{}", CertificateHash::of_bytes(&handle.certificate)?)
            .map_err(|_| Status::InternalError)?;
        // SAFETY: each is null, or has the capacity that the header asks for.
        unsafe {
            write_array(hash.cast(), &word);
            write_buffer(certificate, &handle.certificate)
        }
    })
}

/// Finds the automorphism group.
///
/// # Safety
/// The promises of the header hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isotrace_automorphisms(
    solver: *mut Handle,
    graph: *const RawGraph,
    orbits: *mut u32,
    order: *mut Buffer,
    on_generator: Option<GeneratorCallback>,
    context: *mut c_void,
) -> i32 {
    guard(|| {
        // SAFETY: both are null or valid, and the solver is in no other call.
        let (handle, graph) = unsafe { (solver.as_mut().ok_or(Status::InvalidArgument)?, read_graph(graph)?) };
        let group = handle.solver.automorphisms(&graph)?;
        // SAFETY: null, or one entry for each vertex.
        unsafe { write_array(orbits, group.orbits()) };
        if !order.is_null() {
            // SAFETY: a valid buffer.
            unsafe { write_buffer(order, format!("{}\0", group.order()).as_bytes()) }?;
        }
        let Some(on_generator) = on_generator else { return Ok(()) };
        let mut moved = (Vec::new(), Vec::new());
        moved
            .0
            .try_reserve(graph.vertex_count())
            .and(moved.1.try_reserve(graph.vertex_count()))
            .map_err(Error::from)?;
        for generator in group.generators() {
            moved.extend(generator.moved().map(|(point, image)| (point as u32, image as u32)));
            // SAFETY: the callback takes its own context, and two arrays of the length given.
            unsafe { on_generator(context, moved.0.as_ptr(), moved.1.as_ptr(), moved.0.len()) };
            moved.0.clear();
            moved.1.clear();
        }
        Ok(())
    })
}

/// Compares two graphs.
///
/// # Safety
/// The promises of the header hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isotrace_isomorphism(
    solver: *mut Handle,
    first: *const RawGraph,
    second: *const RawGraph,
    isomorphic: *mut c_int,
    map: *mut u32,
) -> i32 {
    // SAFETY: each pointer is null or valid, `map` has one entry for each vertex, and the solver is in no other call.
    guard(|| unsafe {
        let handle = solver.as_mut().ok_or(Status::InvalidArgument)?;
        let found = handle.solver.isomorphism(&read_graph(first)?, &read_graph(second)?)?;
        write_array(isomorphic, &[found.is_some().into()]);
        write_array(map, found.as_ref().map_or(&[], |found| found.new_of_old()));
        Ok(())
    })
}
