//! The local time zone, as it is set in Windows. The variable `TZ` has no effect.

use super::errors::checked;
use std::io;
use std::time::Duration;
use windows_sys::Win32::Foundation::{FILETIME, SYSTEMTIME};
use windows_sys::Win32::System::Time::{
    FileTimeToSystemTime, GetTimeZoneInformationForYear, SystemTimeToFileTime,
    SystemTimeToTzSpecificLocalTime, TIME_ZONE_INFORMATION,
};

/// A `FILETIME` counts such ticks. As a date, it counts them from 1601.
const TICKS_PER_SECOND: u64 = 10_000_000;
const SECONDS_FROM_1601_TO_1970: f64 = 11_644_473_600.0;

pub(super) fn duration(time: FILETIME) -> Duration {
    let ticks = u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime);
    Duration::from_micros(ticks / (TICKS_PER_SECOND / 1_000_000))
}

pub fn local_offset(seconds_since_epoch: f64) -> f64 {
    let universal = (seconds_since_epoch + SECONDS_FROM_1601_TO_1970) as u64;
    local_time(universal).map_or(0.0, |local| local as f64 - universal as f64)
}

/// Both are seconds since 1601.
fn local_time(universal: u64) -> io::Result<u64> {
    let ticks = universal.saturating_mul(TICKS_PER_SECOND);
    let mut time = FILETIME {
        dwLowDateTime: ticks as u32,
        dwHighDateTime: (ticks >> 32) as u32,
    };
    let mut zone = TIME_ZONE_INFORMATION::default();
    let mut fields = SYSTEMTIME::default();
    let mut local = SYSTEMTIME::default();
    // SAFETY: every pointer is to a local.
    unsafe {
        checked(FileTimeToSystemTime(&time, &mut fields))?;
        // The rules of summer time change from year to year.
        checked(GetTimeZoneInformationForYear(
            fields.wYear,
            std::ptr::null(),
            &mut zone,
        ))?;
        checked(SystemTimeToTzSpecificLocalTime(&zone, &fields, &mut local))?;
        checked(SystemTimeToFileTime(&local, &mut time))?;
    }
    Ok(duration(time).as_secs())
}
