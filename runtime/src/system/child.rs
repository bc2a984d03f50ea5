//! A process that runs beside the program, with a pipe for each of its standard streams.
//!
//! A pipe holds little, so a child that writes to one may stall while the program waits on another.
//! Each output therefore has a thread that moves what arrives to an *inbox*. A third thread reaps
//! the child when it ends. Threads need nothing that differs between systems, as polling would.
//!
//! Invariants:
//! - Whenever the program waits for a child, that child's inboxes are *gathering*, so it cannot be
//!   waiting for the program to read. Otherwise they stay small, and hold back a child that writes
//!   faster than the program reads.
//! - The threads keep the pipes open, so a child is not cut off when the collector drops a handle.

use super::console::LONGEST_PAUSE;
use super::os::status_number;
use super::process::Invocation;
use super::{Cause, Error, Files, Stopwatch};
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::process::{self, ChildStdin, Stdio};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const CHUNK_BYTES: usize = 64 << 10;
/// An inbox that is not gathering stops when it holds this much.
const IDLE_BYTES: usize = 256 << 10;
const STACK_BYTES: usize = 128 << 10;
const SHORTEST_PAUSE: Duration = Duration::from_micros(100);

#[derive(Clone, Copy)]
pub enum Channel {
    Output,
    Errors,
}

pub struct Child {
    /// As a message shows it.
    name: String,
    shared: Arc<Shared>,
}

/// The program's end of one inbox.
pub struct Receiver {
    shared: Arc<Shared>,
    channel: Channel,
}

struct Shared {
    state: Mutex<State>,
    /// Tells of any change to `state`.
    news: Condvar,
    /// It has a lock of its own, which is held throughout a write that waits.
    input: Mutex<Option<ChildStdin>>,
    /// The most that an inbox may gather.
    most_bytes: usize,
}

struct State {
    process: process::Child,
    /// One for each [`Channel`].
    inboxes: [Inbox; 2],
    is_gathering: bool,
}

#[derive(Default)]
struct Inbox {
    bytes: VecDeque<u8>,
    has_ended: bool,
    /// It reached the limit, so its pipe was closed and the rest is lost.
    has_overflowed: bool,
    /// Nobody can read it any more, so what arrives is thrown away.
    is_abandoned: bool,
}

/// No thread panics while it holds a lock, and every state is valid even if one did.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Nothing tells of the end of a process, so a wait looks again after each pause. A pause in
/// proportion to the wait so far is prompt for a brief child, and cheap for a long one.
fn pause_after(waited: Stopwatch) -> Duration {
    (waited.elapsed() / 8).clamp(SHORTEST_PAUSE, LONGEST_PAUSE)
}

impl State {
    fn inbox(&mut self, channel: Channel) -> &mut Inbox {
        &mut self.inboxes[channel as usize]
    }

    /// Reaps the process if it has ended.
    fn status(&mut self) -> Result<Option<i32>, Cause> {
        Ok(self.process.try_wait()?.map(status_number))
    }

    /// The process may have died for want of a reader, which the program must be told.
    fn check_overflow(&self) -> Result<(), Cause> {
        if self.inboxes.iter().any(|inbox| inbox.has_overflowed) {
            return Err(Cause::TooLong);
        }
        Ok(())
    }
}

/// The work of the three threads.
impl Shared {
    fn in_background(
        self: &Arc<Self>,
        work: impl FnOnce(&Self) + Send + 'static,
    ) -> io::Result<()> {
        let shared = self.clone();
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        builder.spawn(move || work(&shared)).map(drop)
    }

    fn fill(&self, channel: Channel, mut pipe: impl Read) {
        let mut chunk = vec![0; CHUNK_BYTES];
        loop {
            match pipe.read(&mut chunk) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Ok(count @ 1..) if self.deliver(channel, &chunk[..count]) => {}
                _ => break,
            }
        }
        lock(&self.state).inbox(channel).has_ended = true;
        self.news.notify_all();
    }

    /// Waits for room in the inbox. Answers false if there never will be any.
    fn deliver(&self, channel: Channel, bytes: &[u8]) -> bool {
        let is_full = |state: &mut State| {
            !state.is_gathering && state.inbox(channel).bytes.len() >= IDLE_BYTES
        };
        let waited = self.news.wait_while(lock(&self.state), is_full);
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        let inbox = state.inbox(channel);
        if inbox.is_abandoned {
            return true;
        }
        if inbox.bytes.len() > self.most_bytes || inbox.bytes.try_reserve(bytes.len()).is_err() {
            inbox.has_overflowed = true;
            inbox.bytes = VecDeque::new();
            return false;
        }
        inbox.bytes.extend(bytes);
        self.news.notify_all();
        true
    }

    fn reap(&self) {
        let waited = Stopwatch::start();
        while matches!(lock(&self.state).status(), Ok(None)) {
            std::thread::sleep(pause_after(waited));
        }
        // This gives back a descriptor.
        *lock(&self.input) = None;
    }
}

/// Waiting, on the program's thread.
impl Shared {
    fn set_gathering(&self, is_gathering: bool) {
        lock(&self.state).is_gathering = is_gathering;
        self.news.notify_all();
    }

    /// Waits until `look` finds something.
    fn wait_until<T>(
        &self,
        files: &Files,
        mut look: impl FnMut(&mut State) -> Result<Option<T>, Cause>,
    ) -> Result<T, Cause> {
        if let Some(found) = look(&mut lock(&self.state))? {
            return Ok(found);
        }
        files.publish()?;
        self.set_gathering(true);
        let waited = Stopwatch::start();
        let mut state = lock(&self.state);
        loop {
            if let Some(found) = look(&mut state)? {
                return Ok(found);
            }
            files.console.check_interrupt()?;
            let woken = self.news.wait_timeout(state, pause_after(waited));
            (state, _) = woken.unwrap_or_else(PoisonError::into_inner);
        }
    }
}

impl Child {
    /// Each output may gather up to `most_bytes` that the program has not read.
    pub fn start(files: &Files, invocation: &Invocation, most_bytes: usize) -> Result<Self, Error> {
        let mut command = invocation.prepare(files)?;
        command.stdin(Stdio::piped());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = command.spawn().map_err(|error| invocation.error(error))?;
        let output = process.stdout.take().expect("it was piped");
        let errors = process.stderr.take().expect("it was piped");
        let shared = Arc::new(Shared {
            input: Mutex::new(process.stdin.take()),
            state: Mutex::new(State {
                process,
                inboxes: Default::default(),
                is_gathering: false,
            }),
            news: Condvar::new(),
            most_bytes,
        });

        let started = shared
            .in_background(|shared| shared.fill(Channel::Output, output))
            .and_then(|()| shared.in_background(|shared| shared.fill(Channel::Errors, errors)))
            .and_then(|()| shared.in_background(Shared::reap));
        if let Err(error) = started {
            // The lack of a thread is the failure to report.
            let process = &mut lock(&shared.state).process;
            let _ = process.kill().and_then(|()| process.wait());
            return Err(invocation.error(error));
        }
        Ok(Self {
            name: format!("{:?}", invocation.executable),
            shared,
        })
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn receiver(&self, channel: Channel) -> Receiver {
        Receiver {
            shared: self.shared.clone(),
            channel,
        }
    }

    fn error(&self, verb: &str, cause: Cause) -> Error {
        Error::new(format!("{verb} {}", self.name), cause)
    }

    /// Returns once the pipe has taken all of the text.
    pub fn write(&self, files: &Files, text: &str) -> Result<(), Error> {
        self.shared.set_gathering(true);
        let outcome = self.send(files, text);
        self.shared.set_gathering(false);
        let overflow = lock(&self.shared.state).check_overflow();
        overflow
            .and(outcome)
            .map_err(|cause| self.error("write to", cause))
    }

    fn send(&self, files: &Files, text: &str) -> Result<(), Cause> {
        const GONE: Cause = Cause::Impossible("it has ended, or its input is closed");
        // The text may tell the child to read a file that the program has just written.
        files.settle();
        // The pipe outlives the child if a process that the child started still holds it.
        if lock(&self.shared.state).status()?.is_some() {
            return Err(GONE);
        }
        let mut input = lock(&self.shared.input);
        let pipe = input.as_mut().ok_or(GONE)?;
        match files.console.send(pipe, &mut text.as_bytes()) {
            Err(Cause::System(error)) if error.kind() == ErrorKind::BrokenPipe => Err(GONE),
            outcome => outcome,
        }
    }

    pub fn close_input(&self) {
        *lock(&self.shared.input) = None;
    }

    /// A program that asks is probably waiting in a loop of its own, so the inboxes gather from now
    /// until it next reads or writes.
    pub fn has_ended(&self, files: &Files) -> Result<bool, Error> {
        files.settle();
        self.shared.set_gathering(true);
        let status = lock(&self.shared.state).status();
        Ok(status
            .map_err(|cause| self.error("wait for", cause))?
            .is_some())
    }

    /// Closes the input, waits for the process to end, and answers its [`status_number`].
    pub fn wait(&self, files: &Files) -> Result<i32, Error> {
        files.settle();
        self.close_input();
        let outcome = self.shared.wait_until(files, |state| {
            state.check_overflow()?;
            state.status()
        });
        outcome.map_err(|cause| self.error("wait for", cause))
    }

    /// Ends the process, unless it has ended already, and waits until it has gone.
    pub fn kill(&self, files: &Files) -> Result<(), Error> {
        let killed = lock(&self.shared.state).process.kill();
        killed
            .map_err(Cause::from)
            .and_then(|()| self.shared.wait_until(files, State::status))
            .map(drop)
            .map_err(|cause| self.error("kill", cause))
    }
}

impl Receiver {
    /// Adds to `bytes` some of what has arrived, after waiting for something. Answers whether
    /// anything did.
    pub fn receive(&self, files: &Files, bytes: &mut Vec<u8>) -> Result<bool, Cause> {
        let outcome = self.shared.wait_until(files, |state| {
            state.check_overflow()?;
            let inbox = state.inbox(self.channel);
            let count = (&mut inbox.bytes)
                .take(CHUNK_BYTES as u64)
                .read_to_end(bytes)?;
            Ok((count > 0 || inbox.has_ended).then_some(count > 0))
        });
        // This also tells the inbox's thread that there is room.
        self.shared.set_gathering(false);
        outcome
    }
}

impl Drop for Receiver {
    fn drop(&mut self) {
        let mut state = lock(&self.shared.state);
        let inbox = state.inbox(self.channel);
        inbox.is_abandoned = true;
        inbox.bytes = VecDeque::new();
        self.shared.news.notify_all();
    }
}
