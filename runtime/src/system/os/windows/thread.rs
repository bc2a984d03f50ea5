//! Does from outside a thread what a signal does on Unix: stops it, and cuts short its wait.

use super::errors::checked;
use crate::system::os::Registers;
use std::io;
use std::os::windows::io::{AsRawHandle, BorrowedHandle, OwnedHandle};
use windows_sys::Win32::System::Diagnostics::Debug::{
    CONTEXT, CONTEXT_CONTROL_AMD64, CONTEXT_INTEGER_AMD64, GetThreadContext,
};
use windows_sys::Win32::System::IO::CancelSynchronousIo;
use windows_sys::Win32::System::Threading::{GetCurrentThread, ResumeThread, SuspendThread};

pub struct Thread(OwnedHandle);

/// Windows needs this alignment, which the bindings leave out.
#[derive(Default)]
#[repr(C, align(16))]
struct Context(CONTEXT);

impl Thread {
    pub fn current() -> io::Result<Self> {
        // SAFETY: this handle is always valid. It means whichever thread uses it, but a copy does
        // not.
        let own = unsafe { BorrowedHandle::borrow_raw(GetCurrentThread()) };
        own.try_clone_to_owned().map(Self)
    }

    /// Runs `work` while the thread stands still, unless it has ended.
    ///
    /// # Safety
    /// This must be another thread. That may hold any lock, so `work` must neither allocate nor
    /// lock.
    pub unsafe fn while_stopped(&self, work: impl FnOnce(Registers)) {
        let handle = self.0.as_raw_handle();
        // SAFETY: the handle is open, and the thread is resumed below.
        if unsafe { SuspendThread(handle) } == u32::MAX {
            return;
        }
        let mut context = Context::default();
        context.0.ContextFlags = CONTEXT_CONTROL_AMD64 | CONTEXT_INTEGER_AMD64;
        // Suspending only asks the thread to stop. This waits until it has.
        // SAFETY: it only writes to `context`.
        if checked(unsafe { GetThreadContext(handle, &mut context.0) }).is_ok() {
            work(Registers {
                instruction: context.0.Rip as usize,
                frame_pointer: context.0.Rbp as usize,
                stack_pointer: context.0.Rsp as usize,
            });
        }
        // SAFETY: it undoes the suspension above.
        unsafe { ResumeThread(handle) };
    }

    /// Makes the read or write in which the thread is waiting fail, if there is one.
    pub fn cancel_wait(&self) {
        // SAFETY: the handle is open.
        unsafe { CancelSynchronousIo(self.0.as_raw_handle()) };
    }
}
