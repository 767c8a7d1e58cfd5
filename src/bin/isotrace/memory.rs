//! Running out of memory is a limit like any other, not a crash.

use std::{hint::black_box, sync::Arc};

use isotrace::Error;

use crate::failure::Status;

/// Big integers, threads and the standard library cannot allocate fallibly: they say what failed, and abort.
/// Nothing else aborts, so that signal can stand for the limit.
pub fn exit_on_abort() {
    let always = Arc::new(true.into());
    let _ =
        signal_hook::flag::register_conditional_shutdown(signal_hook::consts::SIGABRT, Status::Limit as i32, always);
}

pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, Error> {
    let (items, mut list) = (items.into_iter(), Vec::new());
    list.try_reserve_exact(items.size_hint().0)?;
    for item in items {
        list.try_reserve(1)?;
        list.push(item);
    }
    Ok(list)
}

/// Fails if so many words could not be allocated now. It goes before a large allocation that cannot fail softly.
pub fn check_room(words: usize) -> Result<(), Error> {
    Ok(black_box(&mut Vec::<u32>::new()).try_reserve_exact(words)?)
}
