//! The Cortex-M3: output and exit by semihosting, and gauges for the stack and heap.

#[cfg(feature = "heap")]
mod allocator;
#[cfg(feature = "heap")]
mod decimal;

use core::{fmt, panic::PanicInfo};

use cortex_m::register::msp;
pub use cortex_m_rt::entry as reset_handler;
use cortex_m_semihosting::debug;
pub use cortex_m_semihosting::hprintln as println;
#[cfg(feature = "heap")]
pub use decimal::Decimal;

const PAINT: u32 = 0xC0DE_57AC;

/// Makes `$job` the program.
#[macro_export]
macro_rules! entry {
    ($job:path) => {
        #[$crate::platform::reset_handler]
        fn main() -> ! {
            $crate::platform::run($job)
        }
    };
}

/// Runs the job, and makes its outcome QEMU's exit status.
pub fn run(job: fn() -> Result<(), isotrace::Error>) -> ! {
    #[cfg(feature = "heap")]
    allocator::start();
    let outcome = job();
    // The messages take over a kilobyte, which only the largest image spends.
    #[cfg(feature = "heap")]
    let outcome = outcome.inspect_err(|error| println!("error: {}", error));
    println!("# {} bytes of RAM are static", cortex_m_rt::heap_start() as usize - 0x2000_0000);
    exit(outcome.is_ok())
}

fn exit(success: bool) -> ! {
    loop {
        debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

/// Reading the message would link the text of every check, and the code that formats it.
#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    println!("panicked");
    exit(false)
}

/// Runs `work`, and prints how far its stack reached and the most heap that was in use meanwhile.
#[allow(unsafe_code)]
#[inline(never)]
pub fn measure<T>(name: fmt::Arguments<'_>, work: impl FnOnce() -> T) -> T {
    /// Keeps the locals of `work` out of the frame above, where they would not be counted.
    #[inline(never)]
    fn below<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[cfg(feature = "heap")]
    allocator::take_peak();
    let (bottom, top) = (cortex_m_rt::heap_start(), msp::read() as *mut u32);
    let mut word = bottom;
    while word < top {
        // SAFETY: nothing lives between the static data and the stack pointer: no interrupt is enabled, and an
        // optimized build of this loop calls nothing.
        unsafe { word.write_volatile(PAINT) };
        word = word.wrapping_add(1);
    }
    let result = below(work);
    word = bottom;
    // SAFETY: these are the words painted above, and free again.
    while word < top && unsafe { word.read_volatile() } == PAINT {
        word = word.wrapping_add(1);
    }
    if word == bottom {
        println!("the stack ran into the static data");
        exit(false);
    }
    let stack = top as usize - word as usize;
    #[cfg(feature = "heap")]
    println!("# {}: stack {} heap {}", name, stack, allocator::take_peak());
    #[cfg(not(feature = "heap"))]
    println!("# {}: stack {}", name, stack);
    result
}
