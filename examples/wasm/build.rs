//! Has the linker drop the names, and the padding of each call's target.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The linker allows this only in a module that is stripped.
    let is = |name, value| std::env::var(name).as_deref() == Ok(value);
    if is("CARGO_CFG_TARGET_ARCH", "wasm32") && is("PROFILE", "release") {
        println!("cargo::rustc-link-arg=--strip-all");
        println!("cargo::rustc-link-arg=--compress-relocations");
    }
}
