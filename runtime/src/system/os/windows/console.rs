//! Text to and from a console. Its bytes are in a code page that is seldom UTF-8, and that belongs
//! to every process which shares it. So this uses the calls that take UTF-16.

use super::errors::checked;
use std::io;
use std::os::windows::io::{AsRawHandle, BorrowedHandle};
use windows_sys::Win32::Foundation::{ERROR_OPERATION_ABORTED, GetLastError, SetLastError};
use windows_sys::Win32::System::Console::{
    CONSOLE_MODE, ENABLE_VIRTUAL_TERMINAL_PROCESSING, GetConsoleMode, ReadConsoleW, SetConsoleMode,
    WriteConsoleW,
};

/// An old console fails on a long transfer.
const MOST_UNITS: usize = 4096;
/// The most bytes of UTF-8 for one unit of UTF-16.
const BYTES_PER_UNIT: usize = 3;
/// A line that starts with this is the end of the input.
const CONTROL_Z: u16 = 0x1a;

pub struct Console<'a> {
    handle: BorrowedHandle<'a>,
    mode: CONSOLE_MODE,
}

impl<'a> Console<'a> {
    pub fn of(handle: BorrowedHandle<'a>) -> Option<Self> {
        let mut mode = 0;
        // SAFETY: it only writes to `mode`.
        checked(unsafe { GetConsoleMode(handle.as_raw_handle(), &mut mode) }).ok()?;
        Some(Self { handle, mode })
    }

    pub fn enable_escape_sequences(&self) -> io::Result<()> {
        let mode = self.mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
        // SAFETY: it takes no pointer.
        checked(unsafe { SetConsoleMode(self.handle.as_raw_handle(), mode) })
    }

    /// Writes some whole characters from the start of `bytes`, and answers their size.
    pub fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(MOST_UNITS)];
        let Some(chunk) = bytes.utf8_chunks().next() else {
            return Ok(0);
        };
        if chunk.valid().is_empty() {
            self.write_text("\u{fffd}")?;
            return Ok(chunk.invalid().len());
        }
        self.write_text(chunk.valid())?;
        Ok(chunk.valid().len())
    }

    fn write_text(&self, text: &str) -> io::Result<()> {
        let units: Vec<u16> = text.encode_utf16().collect();
        let mut rest = &units[..];
        while !rest.is_empty() {
            let mut count = 0;
            // SAFETY: it only reads `rest`, and writes to `count`.
            checked(unsafe {
                WriteConsoleW(
                    self.handle.as_raw_handle(),
                    rest.as_ptr(),
                    rest.len() as u32,
                    &mut count,
                    std::ptr::null(),
                )
            })?;
            if count == 0 {
                return Err(io::ErrorKind::WriteZero.into());
            }
            rest = &rest[count as usize..];
        }
        Ok(())
    }

    /// `buffer` must have room for a few characters.
    pub fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        let room = (buffer.len() / BYTES_PER_UNIT - 1).min(MOST_UNITS);
        let mut units = self.read_units(room)?;
        let is_first_of_pair = |unit: &u16| (0xd800..0xdc00).contains(unit);
        if units.last().is_some_and(is_first_of_pair) {
            units.extend(self.read_units(1)?);
        }
        if units.first() == Some(&CONTROL_Z) {
            return Ok(0);
        }
        let text = String::from_utf16_lossy(&units);
        buffer[..text.len()].copy_from_slice(text.as_bytes());
        Ok(text.len())
    }

    fn read_units(&self, most: usize) -> io::Result<Vec<u16>> {
        let mut units = vec![0_u16; most];
        let mut count = 0;
        // SAFETY: it writes no more than `most` units, and `count`.
        let last_error = unsafe {
            SetLastError(0);
            checked(ReadConsoleW(
                self.handle.as_raw_handle(),
                units.as_mut_ptr().cast(),
                most as u32,
                &mut count,
                std::ptr::null(),
            ))?;
            GetLastError()
        };
        // After Ctrl-C the call succeeds, with nothing read. That is not the end of the input.
        if count == 0 && last_error == ERROR_OPERATION_ABORTED {
            return Err(io::ErrorKind::Interrupted.into());
        }
        units.truncate(count as usize);
        Ok(units)
    }
}
