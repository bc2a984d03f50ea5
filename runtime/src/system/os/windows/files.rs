//! Regular files.
//!
//! A handle that Windows opens for appending can neither shorten its file nor write within it. So a
//! file is opened for plain writing, and each write that appends says so.

use super::devices::names_a_device;
use super::errors::checked;
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::windows::fs::{FileExt, OpenOptionsExt};
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, FILE_ADD_FILE, FILE_ATTRIBUTE_TEMPORARY,
    FILE_FLAG_BACKUP_SEMANTICS, FILE_FLAG_DELETE_ON_CLOSE, FILE_FLAG_OPEN_REPARSE_POINT,
    FILE_ID_INFO, FileIdInfo, GetFileInformationByHandle, GetFileInformationByHandleEx,
};

/// Many programs open a file on the condition that nobody else is writing it.
pub const OPEN_FILES_HINDER_OTHERS: bool = true;
/// A write at this offset goes to wherever the end of the file then is.
const END_OF_FILE: u64 = u64::MAX;
/// Without this flag a directory cannot be opened.
const EVEN_A_DIRECTORY: u32 = FILE_FLAG_BACKUP_SEMANTICS;

#[derive(Clone, Copy, PartialEq)]
pub struct Identity {
    volume: u64,
    number: u128,
}

impl Identity {
    /// Only the long form tells apart all the files of ReFS, and older file systems lack it.
    pub fn of_file(file: &File) -> io::Result<Self> {
        Self::long(file).or_else(|_| Self::short(file))
    }

    pub fn of_path(path: &Path) -> io::Result<Self> {
        if names_a_device(path) {
            return Err(ErrorKind::Unsupported.into());
        }
        Self::of_file(&open_with(path, 0, EVEN_A_DIRECTORY)?)
    }

    pub fn of_entry(path: &Path) -> io::Result<Self> {
        let flags = EVEN_A_DIRECTORY | FILE_FLAG_OPEN_REPARSE_POINT;
        Self::of_file(&open_with(path, 0, flags)?)
    }

    fn long(file: &File) -> io::Result<Self> {
        let mut found = FILE_ID_INFO::default();
        // SAFETY: it only writes to `found`, which has the type and the size that it is told.
        checked(unsafe {
            GetFileInformationByHandleEx(
                file.as_raw_handle(),
                FileIdInfo,
                (&raw mut found).cast(),
                size_of_val(&found) as u32,
            )
        })?;
        Ok(Self {
            volume: found.VolumeSerialNumber,
            number: u128::from_le_bytes(found.FileId.Identifier),
        })
    }

    fn short(file: &File) -> io::Result<Self> {
        let mut found = BY_HANDLE_FILE_INFORMATION::default();
        // SAFETY: it only writes to `found`.
        checked(unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut found) })?;
        Ok(Self {
            volume: found.dwVolumeSerialNumber.into(),
            number: u128::from(found.nFileIndexHigh) << 32 | u128::from(found.nFileIndexLow),
        })
    }
}

fn open_with(path: &Path, access: u32, flags: u32) -> io::Result<File> {
    OpenOptions::new()
        .access_mode(access)
        .custom_flags(flags)
        .open(path)
}

pub fn check_may_create_in(directory: &Path) -> io::Result<()> {
    if !directory.metadata()?.is_dir() {
        return Err(ErrorKind::NotADirectory.into());
    }
    // Any other failure, such as another process's lock, says nothing of the files within.
    match open_with(directory, FILE_ADD_FILE, EVEN_A_DIRECTORY) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Err(error),
        _ => Ok(()),
    }
}

pub fn open_for_appending(path: &Path, reads: bool, may_create: bool) -> io::Result<File> {
    OpenOptions::new()
        .read(reads)
        .write(true)
        .create(may_create)
        .truncate(false)
        .open(path)
}

pub fn append(file: &File, bytes: &[u8]) -> io::Result<usize> {
    file.seek_write(bytes, END_OF_FILE)
}

pub fn set_appending(_file: &File, _appends: bool) -> io::Result<()> {
    Ok(())
}

pub fn read_exact_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    let mut done = 0;
    while done < buffer.len() {
        match file.seek_read(&mut buffer[done..], offset + done as u64)? {
            0 => return Err(ErrorKind::UnexpectedEof.into()),
            count => done += count,
        }
    }
    Ok(())
}

pub fn write_all_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    let mut done = 0;
    while done < bytes.len() {
        match file.seek_write(&bytes[done..], offset + done as u64)? {
            0 => return Err(ErrorKind::WriteZero.into()),
            count => done += count,
        }
    }
    Ok(())
}

/// Every process may have some millions of handles, and no more.
pub fn raise_descriptor_limit() -> bool {
    false
}

pub fn scratch_file(path: &Path) -> io::Result<File> {
    OpenOptions::new()
        .read(true)
        .write(true)
        .create_new(true)
        .share_mode(0)
        .attributes(FILE_ATTRIBUTE_TEMPORARY)
        .custom_flags(FILE_FLAG_DELETE_ON_CLOSE)
        .open(path)
}

/// A new file takes its rights from its folder.
pub fn keep_owner(_: &File, _: &std::fs::Metadata) {}
