# shellcheck shell=bash
# What the run scripts of the hosts, and CI, have in common. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
debian_rust=(rustc-web cargo-web rust-web-src rust-web-clippy lld-19)
conda_rust=$CARGO_TARGET_DIR/toolchain
# LLVM's passes for a build between the levels 0 and 1: they inline, and keep variables out of memory.
# shellcheck disable=SC2034 # The callers'.
inlining_passes='cgscc(inline,function(sroa,early-cse,simplifycfg)),globaldce'

fail() {
    echo "error: $*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

apt_update() {
    [[ -n ${apt_is_updated:-} ]] || as_root apt-get -qq update
    apt_is_updated=yes
}

# apt_install PACKAGE...: installs the Debian packages that are missing, and never removes one.
apt_install() {
    local package missing=()
    command -v apt-get >/dev/null || fail "install your system's counterpart of these Debian packages: $*"
    for package; do
        [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "installing ${missing[*]}" >&2
    apt_update
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends --no-remove "${missing[@]}" >/dev/null
}

# need COMMAND PACKAGE: installs the package unless the command is there.
need() {
    command -v "$1" >/dev/null || apt_install "$2"
}

# need_qemu_system_arm: unless the emulator is there, unpacks Debian's under target and puts it on the path.
# Installing it would remove a qemu-utils of another version, so only the libraries that it links are installed.
need_qemu_system_arm() {
    local folder=$CARGO_TARGET_DIR/qemu packages=(qemu-system-arm qemu-system-common qemu-system-data) file libraries
    PATH=$PATH:$folder/usr/bin
    # Asking for the version also notices a library that has gone since.
    qemu-system-arm --version &>/dev/null && return
    command -v apt-get >/dev/null || fail "install qemu-system-arm"
    echo "unpacking ${packages[*]} into $folder" >&2
    rm -rf "$folder"
    mkdir -p "$folder"
    apt_update
    (cd "$folder" && apt-get -qq download "${packages[@]}")
    mapfile -t libraries < <(dpkg-deb --field "$folder"/qemu-system-arm_*.deb Depends | tr , '\n' |
        awk '$1 !~ /^qemu/ { print $1 }')
    apt_install "${libraries[@]}"
    # The emulator comes last, so that a run which is cut short starts over.
    for file in "$folder"/qemu-system-{data,common,arm}_*.deb; do
        dpkg -x "$file" "$folder"
        rm "$file"
    done
}

# need_cross_tools ARCHITECTURE: what it takes to link a Linux program for aarch64 or s390x, and to run it.
need_cross_tools() {
    need "qemu-$1" qemu-user
    need "$1-linux-gnu-gcc" "gcc-$1-linux-gnu"
    [[ -e /usr/$1-linux-gnu/lib/libc.so ]] || apt_install "libc6-dev-${1/aarch64/arm64}-cross"
}

has_target() {
    [[ -d $(rustc --print target-libdir --target "$1") ]]
}

# fetch_conda_rust: puts conda-forge's Rust, with the source of its standard library, into $conda_rust, and fails if
# micromamba cannot. This is the Rust project's own compiler, which takes half the time of the one that Debian builds.
fetch_conda_rust() {
    [[ ! -e $conda_rust/complete ]] || return 0
    command -v micromamba >/dev/null || return 1
    echo "unpacking conda-forge's Rust into $conda_rust" >&2
    rm -rf "$conda_rust"
    # Its dependencies are a C compiler and a C library, and the system's serve as well.
    micromamba create --quiet --yes --prefix "$conda_rust" --override-channels --channel conda-forge --no-deps \
        {rust,rust-src,"rust-std-$(rustc --print host-tuple)"}=1.96.0 >&2 &&
        "$conda_rust/bin/rustc" --version >&2 && touch "$conda_rust/complete"
}

# cross_cargo COMMAND TARGET LINKER ARGUMENT...: runs cargo for another target.
# Uses rustup's target if it is installed, and otherwise builds the standard library with conda-forge's or Debian's Rust.
cross_cargo() {
    local target=$2 arguments=("$1" --locked --target "$2") crates=core,alloc tools=$conda_rust/bin
    local linker=(--config "target.$2.linker='$3'")
    shift 3
    if [[ $target == *-gnu ]]; then
        # Rust's own linker serves only the targets that have no C library.
        arguments+=("${linker[@]}")
        crates=std
    fi
    if has_target "$target"; then
        cargo "${arguments[@]}" "$@"
        return
    fi
    if ! fetch_conda_rust; then
        command -v apt-get >/dev/null || fail "the target $target is not installed"
        apt_install "${debian_rust[@]}"
        # Debian's Rust has no linker of its own.
        arguments+=("${linker[@]}")
        tools=/usr/bin
    fi
    echo "using $tools/rustc; run 'rustup target add $target' to use your own" >&2
    # Backtraces would be a third of the build.
    [[ $crates != std ]] || arguments+=(-Zbuild-std-features=panic-unwind)
    if [[ $target == *-windows-gnu ]]; then
        # Every program for MinGW links these two objects, and cargo does not build them with the standard library.
        local object startup=$CARGO_TARGET_DIR/$target/startup
        mkdir -p "$startup"
        for object in rsbegin rsend; do
            RUSTC_BOOTSTRAP=1 "$tools/rustc" --target "$target" --emit obj -o "$startup/$object.o" \
                "$("$tools/rustc" --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$object.rs"
        done
        arguments+=(--config "target.$target.rustflags=['-Lnative=$startup']")
    fi
    PATH=$tools:$PATH RUSTC=$tools/rustc RUSTC_BOOTSTRAP=1 cargo "${arguments[@]}" -Zbuild-std=$crates "$@"
}

# host_program PACKAGE NAME ARGUMENT...: runs a program of the workspace on this machine. It is built first, unless
# $HOST_PROGRAMS names a folder that holds it.
host_program() {
    if [[ -n ${HOST_PROGRAMS:-} ]]; then
        "$HOST_PROGRAMS/$2" "${@:3}"
    else
        cargo run --locked --quiet --package "$1" --all-features --bin "$2" -- "${@:3}"
    fi
}

# Prints the golden forms that this release computes: version 1, which is frozen, and the newest version of `latest`.
golden_forms() {
    sort -u "$root/tests/golden/v1.txt" "$(printf '%s\n' "$root"/tests/golden/v*.txt | sort -V | tail -n 1)"
}

# Sets $ISOTRACE to the command line built for this machine, unless it names one already.
build_isotrace() {
    [[ -z ${ISOTRACE:-} ]] || return 0
    cargo build --locked --manifest-path "$root/Cargo.toml" --features cli
    ISOTRACE=$CARGO_TARGET_DIR/debug/isotrace
}

# compare_with_isotrace COMMAND...: given a DIMACS file on standard input, and a scheme and "directed" or "undirected"
# as arguments, the command must print the hash and group order that the command line prints.
compare_with_isotrace() {
    local file scheme direction flags order expected found count=0
    build_isotrace
    for file in "$root"/graphs/*.dimacs "$root/examples/caffeine.dimacs"; do
        for scheme in auto 1d latest; do
            for direction in undirected directed; do
                flags=(--scheme "$scheme")
                [[ $direction == undirected ]] || flags+=(--directed)
                order=$("$ISOTRACE" aut --json "${flags[@]}" "$file" | sed -E 's/.*"order": ?"([0-9]+)".*/\1/')
                expected="$("$ISOTRACE" hash "${flags[@]}" "$file") $order"
                found=$("$@" "$scheme" "$direction" <"$file")
                [[ $found == "$expected" ]] || fail "$file, $direction: found $found, expected $expected"
                count=$((count + 1))
            done
        done
    done
    echo "$count forms and group orders equal those of the command line"
}
