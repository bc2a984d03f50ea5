//! All the streams of one machine, and when their changes are written out.
//!
//! A stream with changes is *waiting*. It is written out when the program says so, when its buffer
//! is full, when something could look at its file, and at the end.
//!
//! Invariants:
//! - Waiting streams are held here, so it makes no difference to a file when the collector drops
//!   one.
//! - No failure to write is lost. It is raised by a request to its stream, or else reported at the
//!   end.
//! - While a stream that appends is waiting, no other stream on its file is. So writes keep their
//!   order.

use super::os::{self, Identity};
use super::{Cause, Channel, Child, Console, Error, Format, Mode, Stream, opening};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::Path;
use std::rc::{Rc, Weak};

/// Untouched streams hold descriptors, so only a few may go on waiting.
const MOST_UNTOUCHED: usize = 8;

pub type Handle = Rc<RefCell<Stream>>;

pub struct Files {
    pub console: Console,
    /// Someone else reads standard input too, so the program must take no more lines than it uses.
    pub shares_input: Cell<bool>,
    /// In the order in which they began to wait.
    waiting: RefCell<Vec<Handle>>,
    /// The streams that depend on a regular file, and perhaps some that no longer do.
    users: RefCell<Vec<Weak<RefCell<Stream>>>>,
    /// The failures that the program has not been told of, oldest first.
    failures: RefCell<BTreeMap<u64, String>>,
    failure_count: Cell<u64>,
}

thread_local! {
    /// Those of each machine on this thread.
    static ALL: RefCell<Vec<Weak<Files>>> = const { RefCell::new(Vec::new()) };
}

/// For code that must end the process and cannot reach the machine. Answers the failures.
pub fn write_out_before_exit() -> Vec<String> {
    let mut failures = Vec::new();
    for files in ALL.take().iter().filter_map(Weak::upgrade) {
        failures.extend(files.finish());
        // The exit status shows a failure already.
        let _ = files.console.flush();
    }
    failures
}

impl Files {
    pub fn new(console: Console) -> Rc<Self> {
        let files = Rc::new(Self {
            console,
            shares_input: Cell::new(false),
            waiting: RefCell::default(),
            users: RefCell::default(),
            failures: RefCell::default(),
            failure_count: Cell::new(0),
        });
        ALL.with_borrow_mut(|all| {
            all.retain(|other| other.strong_count() > 0);
            all.push(Rc::downgrade(&files));
        });
        files
    }

    pub fn standard_input(self: &Rc<Self>) -> Handle {
        Rc::new(RefCell::new(opening::standard_input(self)))
    }

    pub fn reader_from(self: &Rc<Self>, child: &Child, channel: Channel) -> Handle {
        Rc::new(RefCell::new(opening::reader_from(self, child, channel)))
    }

    pub fn open(self: &Rc<Self>, path: &Path, mode: Mode, format: Format) -> Result<Handle, Error> {
        self.settle();
        if mode == Mode::Read {
            let stream = opening::reader(self, path, format);
            let handle = Rc::new(RefCell::new(
                stream.map_err(|cause| Error::new(format!("read {path:?}"), cause))?,
            ));
            if handle.borrow().source.is_some() {
                self.add_user(&handle);
            }
            return Ok(handle);
        }

        // An earlier stream must not empty the file after this one has written to it.
        if let Ok(identity) = Identity::of_path(path) {
            self.write_out_where(|other| other.identity() == Some(identity));
        }
        let stream = opening::writer(self, path, mode == Mode::Append, format);
        let handle =
            Rc::new(RefCell::new(stream.map_err(|cause| {
                Error::new(format!("write {path:?}"), cause)
            })?));
        self.add_user(&handle);
        // Even if it is never written to, it has a file to make or to empty.
        self.begin_change(&handle);
        Ok(handle)
    }

    fn add_user(&self, handle: &Handle) {
        let mut users = self.users.borrow_mut();
        if users.len() == users.capacity() {
            users.retain(|user| user.strong_count() > 0);
        }
        users.push(Rc::downgrade(handle));
    }

    /// The streams on a file, except one that is in use, which is the one that asks.
    fn users_of(&self, identity: Identity) -> Vec<Handle> {
        let is_user = |handle: &Handle| {
            handle
                .try_borrow()
                .is_ok_and(|user| user.identity() == Some(identity))
        };
        self.users
            .borrow()
            .iter()
            .filter_map(Weak::upgrade)
            .filter(is_user)
            .collect()
    }

    pub(super) fn warn_of_rewriting(&self, identity: Identity) -> Result<(), Cause> {
        let mut copies = Vec::new();
        self.users_of(identity)
            .iter()
            .try_for_each(|user| user.borrow_mut().prepare_for_rewriting(&mut copies))
    }

    pub fn remove(&self, path: &Path) -> Result<(), Error> {
        let failure = |error| Error::new(format!("remove {path:?}"), error);
        self.settle();
        let identity = Identity::of_entry(path).map_err(failure)?;
        self.write_out_where(|stream| stream.identity() == Some(identity));
        let users = self.users_of(identity);
        let removed = match users.is_empty() {
            true => std::fs::remove_file(path),
            false => os::remove_open_file(path),
        };
        removed.map_err(failure)?;
        for user in users {
            user.borrow_mut().notice_removal();
        }
        Ok(())
    }

    /// A stream that is open on the file follows it. A file at the `new` path is removed.
    pub fn rename(&self, old: &Path, new: &Path) -> Result<(), Error> {
        // Even an untouched stream must not empty a file after that has been put in place.
        self.settle_all();
        let users = Identity::of_entry(new).map_or(Vec::new(), |replaced| self.users_of(replaced));
        let renamed = match users.is_empty() {
            true => std::fs::rename(old, new),
            false => os::replace_open_file(old, new),
        };
        renamed.map_err(|error| Error::new(format!("rename {old:?} to {new:?}"), error))?;
        for user in users {
            user.borrow_mut().notice_removal();
        }
        Ok(())
    }

    /// Makes a stream wait, which it must before it is changed.
    fn begin_change(&self, handle: &Handle) {
        if handle.borrow().is_waiting {
            return;
        }
        let identity = handle.borrow().identity();
        let appends = handle.borrow().appends();
        if identity.is_some() {
            self.write_out_where(|other| {
                other.identity() == identity && (appends || other.appends())
            });
        }
        handle.borrow_mut().is_waiting = true;
        self.waiting.borrow_mut().push(handle.clone());
    }

    pub fn write(&self, handle: &Handle, text: &str) -> Result<(), Error> {
        // The buffer is emptied first, so that it only ever holds whole writes.
        if !handle.borrow().has_room_for(text.len()) && !handle.borrow().is_untouched {
            self.flush(handle)?;
        }
        self.begin_change(handle);
        let outcome = handle.borrow_mut().write(text);
        outcome.map_err(|cause| handle.borrow().write_error(cause))?;
        if handle.borrow().has_room_for(0) {
            Ok(())
        } else {
            self.flush(handle)
        }
    }

    pub fn clear(&self, handle: &Handle) {
        self.begin_change(handle);
        handle.borrow_mut().clear();
    }

    /// After a failure the stream keeps its changes, so flushing again tries again.
    pub fn flush(&self, handle: &Handle) -> Result<(), Error> {
        let is_due = |stream: &Stream| {
            stream.is_waiting || stream.is_displaced() || stream.failure.is_some()
        };
        if !is_due(&handle.borrow()) {
            return Ok(());
        }
        self.begin_change(handle);
        let outcome = self.write_out(handle);
        // The program is being told, so there is nothing left to report.
        if let Some(number) = handle.borrow().failure {
            self.failures.borrow_mut().remove(&number);
        }
        outcome
    }

    pub fn close(&self, handle: &Handle) -> Result<(), Error> {
        self.flush(handle)?;
        handle.borrow_mut().close();
        Ok(())
    }

    /// Writes out a waiting stream. A failure is noted, to be reported at the end.
    fn write_out(&self, handle: &Handle) -> Result<(), Error> {
        let mut stream = handle.borrow_mut();
        let outcome = stream
            .write_out(self)
            .map_err(|cause| stream.write_error(cause));
        match &outcome {
            // This stops the program, which tries once more on its way out.
            Err(Error {
                cause: Cause::Interrupted,
                ..
            }) => return outcome,
            Err(error) => {
                let number = *stream
                    .failure
                    .get_or_insert_with(|| self.new_failure_number());
                self.failures.borrow_mut().insert(number, error.to_string());
            }
            Ok(()) => {
                if let Some(number) = stream.failure.take() {
                    self.failures.borrow_mut().remove(&number);
                }
            }
        }
        stream.is_waiting = false;
        self.waiting
            .borrow_mut()
            .retain(|other| !Rc::ptr_eq(other, handle));
        outcome
    }

    fn new_failure_number(&self) -> u64 {
        self.failure_count.replace(self.failure_count.get() + 1)
    }

    fn write_out_where(&self, is_chosen: impl Fn(&Stream) -> bool) {
        // A stream is in use here only if the process is exiting in the middle of a request to it.
        let is_due = |handle: &&Handle| handle.try_borrow().is_ok_and(|stream| is_chosen(&stream));
        let due: Vec<Handle> = self
            .waiting
            .borrow()
            .iter()
            .filter(is_due)
            .cloned()
            .collect();
        for handle in due {
            // The failure has been noted, and is no fault of whatever the program is doing now.
            let _ = self.write_out(&handle);
        }
    }

    /// Writes out what has been written, before the program looks at any file.
    ///
    /// An old file stays as it is while its stream is untouched. So a program can open a file for
    /// writing, and then read the text that it means to replace.
    pub fn settle(&self) {
        self.write_out_where(|stream| !stream.is_untouched);
        if self.waiting.borrow().len() > MOST_UNTOUCHED {
            self.settle_all();
        }
    }

    /// Lets others see what the program has printed and written, before it waits for them.
    pub(super) fn publish(&self) -> Result<(), Cause> {
        self.settle();
        self.console.flush()
    }

    /// Writes out every stream, before other code runs that may change any file.
    pub fn settle_all(&self) {
        // A device may wait for ever, so the regular files are made safe first.
        self.write_out_where(|stream| !stream.writes_device());
        self.write_out_where(Stream::writes_device);
    }

    /// Whether some stream holds a file that a child might be refused for that reason. If so, every
    /// stream has been written out, and one that the program has dropped needs only collecting.
    pub fn may_hinder_a_child(&self) -> bool {
        if !os::OPEN_FILES_HINDER_OTHERS {
            return false;
        }
        self.settle_all();
        let users = self.users.borrow();
        let mut alive = users.iter().filter_map(Weak::upgrade);
        alive.any(|user| user.borrow().identity().is_some())
    }

    /// Writes out every stream, and answers the failures that the program has not been told of.
    pub fn finish(&self) -> Vec<String> {
        self.settle_all();
        let mut failures: Vec<String> = self.failures.take().into_values().collect();
        // A stream is still waiting only if the user gave up on its device.
        for handle in self.waiting.take() {
            if let Ok(mut stream) = handle.try_borrow_mut() {
                stream.is_waiting = false;
                failures.push(stream.write_error(Cause::Interrupted).to_string());
            }
        }
        failures.dedup();
        failures
    }
}

impl Drop for Files {
    /// Something is still waiting only if a panic is unwinding the machine.
    fn drop(&mut self) {
        self.write_out_where(|stream| !stream.writes_device());
    }
}
