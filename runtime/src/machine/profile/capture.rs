//! Takes one sample, while the machine's thread is stopped between any two instructions. On Unix
//! this runs in a signal handler, and on Windows on another thread.
//!
//! So this trusts nothing that it reads, allocates nothing, and follows only pointers that it has
//! checked to lie in the native stack. A frame that was half pushed may spoil a sample, but no more.
//!
//! The Rust code between runs of compiled frames has no frame pointers. So each run is walked from
//! a frame pointer that was left for the purpose, and the walk may go on into garbage. `decode` cuts
//! it at the first return address that it does not know.

use super::Activity;
use crate::machine::Vm;
use crate::machine::native_frames::NativeFrames;
use crate::machine::stack::{Frame, Stack, native_stack_pointer};
use crate::model::CodeRef;
use crate::system::Stopwatch;
use crate::system::os::{Registers, Sampler};
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const MOST_ENTRIES: usize = 6 << 20;
const DEEPEST: usize = 128;
/// Once the buffer is half full, this many frames are recorded, so that a long run still fits.
const DEEPEST_WHEN_SHORT_OF_ROOM: usize = 4;

/// Compiled code fills this while it calls a function of the runtime that walks no stack.
#[derive(Default)]
#[repr(C)]
pub struct LeafCall {
    /// That of the calling code, or 0 if there is no such call.
    pub frame_pointer: Cell<usize>,
    /// The bits of the [`CodeTag`](super::CodeTag) of the call.
    pub tag: Cell<u64>,
}

/// A sample is a `Start`, a `Running`, and then its frames, the innermost first.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Start {
        microseconds: u64,
        activity: Activity,
    },
    Running {
        address: usize,
        leaf_tag: u64,
        is_in_leaf: bool,
    },
    Interpreted {
        code: Option<CodeRef>,
        op: usize,
    },
    /// Perhaps that of a compiled frame.
    ReturnAddress(usize),
    EndOfRun,
    CutShort,
}

pub(super) struct Buffer {
    stack: *const Stack,
    native_frames: *const NativeFrames,
    activity: *const Cell<Activity>,
    leaf_call: *const LeafCall,
    started: Stopwatch,
    /// All the machine's native frames lie here.
    native_stack: Range<usize>,
    entries: Box<[Cell<MaybeUninit<Entry>>]>,
    count: AtomicUsize,
}

impl Buffer {
    pub fn for_machine(vm: &Vm) -> Box<Self> {
        let top = native_stack_pointer();
        Box::new(Self {
            stack: &vm.stack,
            native_frames: &vm.native_frames,
            activity: &vm.activity,
            leaf_call: &vm.leaf_call,
            started: vm.started,
            native_stack: vm.stack.native_floor()..top,
            // SAFETY: a `MaybeUninit` needs no initialising. Pages that no sample reaches are never
            // touched.
            entries: unsafe { Box::new_uninit_slice(MOST_ENTRIES).assume_init() },
            count: AtomicUsize::new(0),
        })
    }

    /// The timer must have stopped.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let written = &self.entries[..self.count.load(Relaxed)];
        // SAFETY: the handler has written this many.
        written
            .iter()
            .map(|entry| unsafe { entry.get().assume_init() })
    }

    fn push(&self, entry: Entry) {
        let count = self.count.load(Relaxed);
        if let Some(place) = self.entries.get(count) {
            place.set(MaybeUninit::new(entry));
            self.count.store(count + 1, Relaxed);
        }
    }
}

impl Sampler for Buffer {
    unsafe fn take_sample(&self, registers: Registers) {
        // SAFETY: the machine drops the buffer before any part that it points to.
        let (activity, leaf_call) = unsafe { ((*self.activity).get(), &*self.leaf_call) };
        let microseconds = self.started.elapsed().as_micros() as u64;
        let leaf_frame = leaf_call.frame_pointer.get();
        self.push(Entry::Start {
            microseconds,
            activity,
        });
        self.push(Entry::Running {
            address: registers.instruction,
            leaf_tag: leaf_call.tag.get(),
            is_in_leaf: leaf_frame != 0,
        });

        let count = self.count.load(Relaxed);
        let depth = if count < MOST_ENTRIES / 2 {
            DEEPEST
        } else {
            DEEPEST_WHEN_SHORT_OF_ROOM
        };
        let mut walk = Walk {
            buffer: self,
            room: depth,
            lowest: registers.stack_pointer,
        };
        let innermost = match leaf_frame {
            _ if activity != Activity::Native => None,
            0 => Some(registers.frame_pointer),
            _ => Some(leaf_frame),
        };
        // SAFETY: the machine is alive, as above, and the caller promises that it is stopped.
        if unsafe { walk.all_frames(innermost) }.is_none() {
            self.push(Entry::CutShort);
        }
    }
}

/// Its methods answer `None` when they have run out of room.
struct Walk<'a> {
    buffer: &'a Buffer,
    room: usize,
    /// The stack pointer. Nothing below it is in use.
    lowest: usize,
}

impl Walk<'_> {
    fn push(&mut self, entry: Entry) -> Option<()> {
        self.room = self.room.checked_sub(1)?;
        self.buffer.push(entry);
        Some(())
    }

    /// As in [`Vm::walk_frames`], runs of compiled frames and of interpreted ones alternate.
    ///
    /// # Safety
    /// The machine must be alive, and its thread stopped.
    unsafe fn all_frames(&mut self, innermost: Option<usize>) -> Option<()> {
        // SAFETY: the caller promises the machine.
        let (mut frames, mut exits) = unsafe {
            (
                Stack::sample_frames(self.buffer.stack),
                NativeFrames::sample_exits(self.buffer.native_frames),
            )
        };
        let mut run = innermost;
        loop {
            let exit = exits.split_off_last();
            if let Some(frame_pointer) = run {
                self.compiled(
                    frame_pointer,
                    exit.map_or(usize::MAX, |exit| exit.frame_pointer),
                )?;
            }
            let depth = exit
                .map_or(0, |exit| exit.interpreter_depth)
                .min(frames.len());
            let (older, newer) = frames.split_at(depth);
            newer
                .iter()
                .rev()
                .try_for_each(|frame| self.interpreted(frame))?;
            frames = older;
            match exit {
                Some(exit) => run = Some(exit.frame_pointer),
                None => return Some(()),
            }
        }
    }

    fn interpreted(&mut self, frame: &Frame) -> Option<()> {
        self.push(Entry::Interpreted {
            code: frame.sample_code(),
            op: frame.op().addr(),
        })
    }

    /// The next run out begins at `limit`.
    fn compiled(&mut self, mut frame_pointer: usize, limit: usize) -> Option<()> {
        let stack = &self.buffer.native_stack;
        // The loader may run on a stack of its own.
        if !stack.contains(&self.lowest) {
            return Some(());
        }
        let mut allowed = self.lowest..limit.min(stack.end - size_of::<[usize; 2]>());
        while allowed.contains(&frame_pointer) && frame_pointer.is_multiple_of(size_of::<usize>()) {
            // SAFETY: both words lie in the part of the machine's stack that is in use.
            let [caller, return_address] =
                unsafe { (frame_pointer as *const [usize; 2]).read_volatile() };
            self.push(Entry::ReturnAddress(return_address))?;
            allowed.start = frame_pointer + 1;
            frame_pointer = caller;
        }
        self.buffer.push(Entry::EndOfRun);
        Some(())
    }
}
