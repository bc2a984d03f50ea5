//! Walks the frames of compiled code, for the collector and for backtraces.
//!
//! Compiled frames are linked by frame pointers. When compiled code calls the runtime at a
//! safepoint, it passes a frame pointer; from there each return address finds a [`NativeCallSite`],
//! which says where that frame keeps its references and which Grace activations it stands for.

use super::{Unwind, Vm};
use crate::memory::Value;
use crate::model::CodeRef;
use crate::system::processor::without_signature;
use rustc_hash::FxHashMap;

/// Each exit takes more than a hundred bytes of the native stack.
const MOST_EXITS: usize = super::NATIVE_STACK_BYTES / 100;

/// One instruction of one copy of a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub code: CodeRef,
    pub pc: usize,
}

/// A call in compiled code during which the collector may run.
pub struct NativeCallSite {
    /// From the stack map: how far below the frame pointer each reference is.
    pub root_depths: Box<[u32]>,
    /// The inlined activations, innermost first.
    pub activations: Box<[Place]>,
}

/// A place where compiled code called the runtime and has not been returned to.
pub(super) struct Exit {
    pub frame_pointer: usize,
    /// How many interpreted frames there were then.
    pub interpreter_depth: usize,
}

struct NativeFrame<'a> {
    frame_pointer: usize,
    call: &'a NativeCallSite,
}

#[derive(Default)]
pub struct NativeFrames {
    by_return_address: FxHashMap<usize, NativeCallSite>,
    exits: Vec<Exit>,
}

impl NativeFrames {
    /// # Safety
    /// `site` must be true of every frame that is suspended at `return_address`.
    pub unsafe fn add_call_site(&mut self, return_address: usize, site: NativeCallSite) {
        self.by_return_address.insert(return_address, site);
    }

    /// Whether any compiled code is waiting for the runtime to return to it.
    pub(super) fn has_any(&self) -> bool {
        !self.exits.is_empty()
    }

    /// For a return address as it lies on the stack.
    #[inline]
    pub(super) fn call_site(&self, return_address: usize) -> Option<&NativeCallSite> {
        self.by_return_address
            .get(&without_signature(return_address))
    }

    /// From now on the exits stay where they are, and even those beyond the last can be read.
    pub(super) fn reserve_for_sampling(&mut self) {
        assert!(self.exits.is_empty());
        // SAFETY: an exit is two numbers, so zeroes make one. The system zeroes only the pages that
        // are touched.
        self.exits = unsafe { Box::new_zeroed_slice(MOST_EXITS).assume_init() }.into_vec();
        self.exits.clear();
    }

    /// For a signal handler. The last may be stale, if it was being pushed.
    ///
    /// # Safety
    /// `frames` must be alive, belong to the thread that was interrupted, and have been reserved for
    /// sampling.
    pub(super) unsafe fn sample_exits<'a>(frames: *const Self) -> &'a [Exit] {
        // SAFETY: the caller promises it.
        unsafe { &(*frames).exits }
    }

    /// The compiled frames that led to `exit`, innermost first.
    fn frames_above(&self, exit: &Exit) -> impl Iterator<Item = NativeFrame<'_>> {
        let mut callee_frame = exit.frame_pointer as *const [usize; 2];
        std::iter::from_fn(move || {
            // SAFETY: on every target a frame pointer points at the caller's frame pointer and then
            // the return address. The walk stops at the first caller that is not compiled code.
            let [frame_pointer, return_address] = unsafe { callee_frame.read() };
            let call = self.call_site(return_address)?;
            callee_frame = frame_pointer as *const _;
            Some(NativeFrame {
                frame_pointer,
                call,
            })
        })
    }

    /// Answers how many frames there are.
    pub(super) fn visit_roots(&self, mut visit: impl FnMut(&mut Value)) -> usize {
        let mut frame_count = 0;
        for frame in self.exits.iter().flat_map(|exit| self.frames_above(exit)) {
            frame_count += 1;
            for &depth in &frame.call.root_depths {
                // SAFETY: the stack map says that this slot of the suspended frame holds a value.
                visit(unsafe { &mut *((frame.frame_pointer - depth as usize) as *mut Value) });
            }
        }
        frame_count
    }
}

impl Vm {
    /// Runs `work` on behalf of compiled code, and gives its outcome as compiled code expects it.
    ///
    /// # Safety
    /// `frame_pointer` must be that of a live frame whose caller is suspended at a registered call
    /// site, or is not compiled code.
    #[inline]
    pub(crate) unsafe fn on_behalf_of(
        &mut self,
        frame_pointer: usize,
        work: impl FnOnce(&mut Self) -> Result<Value, Unwind>,
    ) -> Value {
        let interpreter_depth = self.stack.frames().len();
        self.native_frames.exits.push(Exit {
            frame_pointer,
            interpreter_depth,
        });
        let outcome = work(self);
        self.native_frames.exits.pop();
        outcome.unwrap_or(Value::UNWINDING)
    }

    /// Visits every activation, innermost first, while `visit` says to go on. Runs of interpreted
    /// frames and runs of compiled ones alternate.
    pub(super) fn walk_frames(&self, mut visit: impl FnMut(Place) -> bool) {
        let place_of = |frame: &super::stack::Frame| Place {
            code: frame.code(),
            pc: frame.pc(),
        };
        let mut interpreted = self.stack.frames();
        for exit in self.native_frames.exits.iter().rev() {
            let (older, newer) = interpreted.split_at(exit.interpreter_depth);
            interpreted = older;
            let compiled = self
                .native_frames
                .frames_above(exit)
                .flat_map(|frame| &frame.call.activations);
            if !newer
                .iter()
                .rev()
                .map(place_of)
                .chain(compiled.copied())
                .all(&mut visit)
            {
                return;
            }
        }
        interpreted.iter().rev().map(place_of).all(visit);
    }
}
