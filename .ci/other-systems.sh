# What .ci/windows and .ci/macos share. They run from the top of the repository, on x86-64 Debian.

# Installs whichever of the packages are missing, which takes root.
need() {
    if ! dpkg --status "$@" >/dev/null 2>&1; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
    fi
}

# Debian has no standard library for these systems, but it has the source of one, and a compiler that matches it.
need rustc-web rust-web-src

cross=$PWD/target/other-systems

# Runs a command of Cargo's, at the lowest level of optimisation at which the tests are quick enough.
cross_cargo() {
    command=$1
    shift
    RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc \
        CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=off \
        CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 CARGO_PROFILE_RELEASE_DEBUG=false \
        cargo "$command" --release -Zbuild-std --target-dir "$cross" "$@"
}
