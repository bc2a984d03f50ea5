//! The time of day, and the local time zone.

use std::time::{SystemTime, UNIX_EPOCH};

pub use super::os::local_offset;

pub fn milliseconds_since_epoch() -> f64 {
    SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
        .as_millis() as f64
}
