//! The C library's allocator, which the command hardly uses.

/// glibc reserves 64 MiB of address space for each thread that calls `malloc`, as starting one does. On a machine
/// with many cores that alone would exhaust a limit such as `ulimit -v`.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "the standard library has no such call")]
pub fn spare_address_space() {
    use std::ffi::c_int;

    const M_ARENA_MAX: c_int = -8;
    unsafe extern "C" {
        fn mallopt(parameter: c_int, value: c_int) -> c_int;
    }
    // SAFETY: the call takes no pointer, and comes before the command starts any thread.
    unsafe { mallopt(M_ARENA_MAX, 1) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn spare_address_space() {}
