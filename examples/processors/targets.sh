# shellcheck shell=bash
# What `run` and `count` have in common. Source it from this folder.

# shellcheck source=examples/hosts.sh
source ../hosts.sh

# record zoo|workloads SCHEME: prints this machine's forms and orders.
record() {
    host_program isotrace-processors record "$@"
}

# build_forms ARCHITECTURE COMMAND ARGUMENT...: builds the program `forms` for Linux on that architecture by cargo's
# `build` or `test`. Sets the array `emulator` to what runs it, and `forms` to its path.
build_forms() {
    local architecture=$1 command=$2 target=$1-unknown-linux-gnu
    shift 2
    need_cross_tools "$architecture"
    emulator=("qemu-$architecture" -L "/usr/$architecture-linux-gnu")
    cross_cargo "$command" "$target" "$architecture-linux-gnu-gcc" --release \
        --config "target.$target.runner='${emulator[*]}'" "$@"
    # shellcheck disable=SC2034 # The caller's.
    forms=$CARGO_TARGET_DIR/$target/release/forms
}
