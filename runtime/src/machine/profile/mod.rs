//! A sampling profiler, which finds the whole stack of Grace activations, inlined ones included.
//!
//! | file | job |
//! |---|---|
//! | `capture` | while the machine is stopped, copies the few words that identify each frame |
//! | `code_map` | what the compiler says of the code that it has made |
//! | `decode` | after the run, turns those words into places in the source |
//!
//! While a profile is being taken, the interpreter tells its frame of each instruction, and compiled
//! code says when it calls a function of the runtime. Otherwise neither does.

mod capture;
mod code_map;
mod decode;

pub use capture::LeafCall;
pub use code_map::{CodeMap, CodeTag, Stretch};

use super::Vm;
use crate::model::Location;
use crate::system::os::Timer;
use capture::Buffer;
use std::time::Duration;

/// What the machine's thread is doing, as far as is cheap to keep track of.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Activity {
    #[default]
    Interpreting,
    /// In compiled code, or in a primitive that it called.
    Native,
    Collecting,
    Compiling,
}

/// Samples are taken until this is dropped.
pub(crate) struct Profiler {
    /// It is dropped first, so that no sample comes for a buffer that has gone.
    timer: Timer,
    buffer: Box<Buffer>,
    pub code: Vec<CodeMap>,
    collections: Vec<Collection>,
}

#[derive(Default)]
pub struct Profile {
    /// An [`Activation`] names one of these by its index.
    pub locations: Vec<Location>,
    pub samples: Vec<Sample>,
    pub collections: Vec<Collection>,
    pub crowded_sites: Vec<CrowdedSite>,
    /// Since the machine was made, as all these times are.
    pub end: Duration,
}

pub struct Sample {
    pub time: Duration,
    pub work: Work,
    /// The innermost first.
    pub stack: Vec<Activation>,
    /// The stack goes on, further out than was recorded.
    pub is_cut_short: bool,
    /// The part of the innermost activation's compiled code that was running.
    pub tag: Option<CodeTag>,
}

/// What was being done for the innermost activation.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Work {
    /// Its own instructions.
    Own,
    Primitive(&'static str),
    /// Going between compiled code and the interpreter, or filling a cache.
    Glue,
    Collecting,
    Compiling,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Activation {
    pub location: usize,
    pub tier: Tier,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tier {
    Interpreted,
    Compiled,
    /// In the compiled code of the next activation out that is not inlined itself.
    Inlined,
}

#[derive(Clone, Copy)]
pub struct Collection {
    pub start: Duration,
    pub length: Duration,
    /// It began to mark the old space.
    pub is_major: bool,
}

/// A request whose selector has had to use its shared table, here or somewhere else.
pub struct CrowdedSite {
    pub location: Location,
    pub selector: String,
    /// The interpreter has met more layouts here than the site keeps.
    pub is_full: bool,
    /// Those that the site keeps, and those that any site of that selector has had no room for.
    pub layouts: Vec<String>,
}

impl Vm {
    /// This must come before the machine runs anything. A thread has one profile at a time.
    pub fn start_profiler(&mut self) {
        self.native_frames.reserve_for_sampling();
        let buffer = Buffer::for_machine(self);
        // SAFETY: the profiler drops the timer before the buffer, and both stay on this thread.
        let timer = unsafe { Timer::start(&raw const *buffer) };
        self.profiler = Some(Box::new(Profiler {
            timer,
            buffer,
            code: Vec::new(),
            collections: Vec::new(),
        }));
    }

    /// It is empty if the profiler was never started.
    pub fn stop_profiler(&mut self) -> Profile {
        let Some(profiler) = self.profiler.take() else {
            return Profile::default();
        };
        let Profiler {
            timer,
            buffer,
            code,
            collections,
        } = *profiler;
        drop(timer);
        Profile {
            end: self.started.elapsed(),
            collections,
            crowded_sites: decode::crowded_sites(self),
            ..decode::samples(self, buffer.entries(), code)
        }
    }

    /// Runs `work`, which the profiler is to count as `activity`.
    #[inline(always)]
    pub(crate) fn doing<T>(&mut self, activity: Activity, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.activity.replace(activity);
        let result = work(self);
        self.activity.set(before);
        result
    }

    /// Runs a collection, and notes when that was if there is a profiler.
    pub(super) fn as_collection<T>(&mut self, collect: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.heap.statistics();
        let result = self.doing(Activity::Collecting, collect);
        if let Some(profiler) = &mut self.profiler {
            let after = self.heap.statistics();
            let length = after.collection_time - before.collection_time;
            profiler.collections.push(Collection {
                start: self.started.elapsed().saturating_sub(length),
                length,
                is_major: after.major_collections > before.major_collections,
            });
        }
        result
    }
}
