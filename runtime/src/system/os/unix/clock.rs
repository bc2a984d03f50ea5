//! The local time zone.
//!
//! The C library is asked for the zone, so that a program agrees with the other tools on its
//! machine. `jiff` would take some settings of `TZ` for UTC, such as `CET-1CEST` and
//! `posix/Europe/Paris`.

/// How many seconds local time is ahead of UTC at a moment, or 0 if the system cannot say.
pub fn local_offset(seconds_since_epoch: f64) -> f64 {
    let moment = seconds_since_epoch as libc::time_t;
    let mut fields = std::mem::MaybeUninit::<libc::tm>::uninit();
    // SAFETY: both pointers are valid for the call, and the result is null or points at the filled
    // `fields`.
    let fields = unsafe { libc::localtime_r(&moment, fields.as_mut_ptr()).as_ref() };
    fields.map_or(0.0, |fields| fields.tm_gmtoff as f64)
}
