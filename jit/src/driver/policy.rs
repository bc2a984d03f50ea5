//! Chooses what to compile when the machine says that a method or a loop is hot.
//!
//! The compiler's thread is given only two jobs at a time. The rest wait as `candidates`, and go on
//! reporting while they are hot. So the best goes first, with fresh feedback, and what has been
//! inlined meanwhile is never compiled.
//!
//! Without a spare core, all the time spent compiling is taken from the program. Code must then
//! have cost about as much to interpret as it will to compile, which is never worse than twice the
//! best.

use super::Driver;
use crate::build::{HOT_LOOP_TURNS, Root};
use gracejit_ir::Instruction;
use gracejit_runtime::compiler::{Code, CodeRef, Runtime, Thresholds, control, has_spare_core};

pub const HOT_CALLS: i32 = 400;
/// How soon the interpreter asks again while a compilation is under way, and otherwise.
pub const SOON: i32 = 100;
const LATER: i32 = 10 * HOT_LOOP_TURNS;
/// A method that makes a hot block is worth compiling after this many calls of its own.
const WARM_CALLS: u32 = 30;
/// In instructions.
const TINY: usize = 6;
/// In calls.
const LONGEST_WAIT_OF_TINY: u32 = 50_000;
const LONGEST_QUEUE: usize = 2;
/// The least [worth](super::candidates::Worth) for which code is compiled without a spare core.
const WORTH_ON_ONE_CORE: f32 = 10_000.0;
/// A method with a hot loop is compiled whole if it is called this often again.
const CALLS_AFTER_HOT_LOOP: u32 = 2;

impl Driver {
    pub fn thresholds(&self) -> Thresholds {
        if !self.settings.eager {
            return Thresholds {
                calls: HOT_CALLS,
                loop_turns: HOT_LOOP_TURNS,
            };
        }
        // One run in the interpreter gives the feedback without which there is nothing to compile.
        let warm_up = i32::from(self.settings.testing.warm_up);
        Thresholds {
            calls: 1 + warm_up,
            loop_turns: 2 * warm_up,
        }
    }

    pub fn method_is_hot(&mut self, runtime: &mut Runtime, code: CodeRef) {
        self.install_finished(runtime);
        let has_maker = runtime.block_maker(&code).is_some();
        if !self.settings.eager && !has_maker && gains_nothing_alone(code) {
            self.keep_compiler_busy(runtime);
            return control::notify_after_calls(&code, HOT_CALLS);
        }
        let root = self.compile_method_or_maker(runtime, code);
        let calls = if root.code == code {
            self.recheck_interval(root)
        } else {
            HOT_CALLS
        };
        control::notify_after_calls(&code, calls);
    }

    pub fn loop_is_hot(&mut self, runtime: &mut Runtime, code: CodeRef, back_edge: usize) {
        self.install_finished(runtime);
        let root = Root {
            code,
            back_edge: Some(back_edge),
        };
        let turns = &mut self.history(Root::method(code)).turns;
        *turns = turns.saturating_add(HOT_LOOP_TURNS as u32);
        let calls_before = std::mem::replace(&mut self.history(root).calls, code.call_count());
        // If the turns were spread over several activations, the next will start in compiled code
        // soon enough.
        if code.call_count().wrapping_sub(calls_before) > CALLS_AFTER_HOT_LOOP
            && !self.settings.eager
        {
            self.compile_method_or_maker(runtime, code);
            return;
        }
        let worth = self.worth(root);
        self.offer(runtime, root, worth);
        control::notify_after_turns(&code, back_edge, self.recheck_interval(root));
        control::notify_within_calls(&code, CALLS_AFTER_HOT_LOOP as i32);
    }

    /// A block, and a method that is handed it, will be inlined in the code that makes the block.
    /// So that is compiled first if it is warm, and they are compiled only if they stay hot after
    /// all.
    fn compile_method_or_maker(&mut self, runtime: &mut Runtime, code: CodeRef) -> Root {
        let mut outermost = code;
        while !self.settings.eager
            && let Some(maker) = runtime.block_maker(&outermost)
            && self.awaits_first_code(maker)
        {
            outermost = maker;
        }
        let root = Root::method(outermost);
        let worth = self.worth(root).max(self.worth(Root::method(code)));
        self.offer(runtime, root, worth);
        root
    }

    fn awaits_first_code(&self, code: CodeRef) -> bool {
        let history = self.histories.get(&Root::method(code));
        let has_none = history.is_none_or(|history| {
            history.compilations == 0 || (history.is_pending && history.installed.is_none())
        });
        has_none && code.call_count() >= WARM_CALLS
    }

    fn offer(&mut self, runtime: &mut Runtime, root: Root, worth: f32) {
        if self.history(root).wants_code() {
            if self.settings.eager {
                return self.compile(runtime, root);
            }
            if worth >= WORTH_ON_ONE_CORE || self.has_spare_core() {
                self.candidates.add(root, worth);
            }
        }
        self.keep_compiler_busy(runtime);
    }

    /// Any notice is a chance to do this.
    fn keep_compiler_busy(&mut self, runtime: &mut Runtime) {
        while self.queue_length() < LONGEST_QUEUE
            && let Some(best) = self.candidates.take_best()
        {
            // The method's code has the loop in it. An activation that goes on will report again.
            let is_covered =
                best.back_edge.is_some() && self.history(Root::method(best.code)).is_pending;
            if self.history(best).wants_code() && !is_covered {
                self.compile(runtime, best);
            }
        }
    }

    /// Finished code is installed only when the machine next calls the driver, so while there are
    /// jobs it should call often.
    fn recheck_interval(&self, root: Root) -> i32 {
        let history = &self.histories[&root];
        if self.queue_length() > 0 {
            // Methods that are called in turn would all report at once, and then not for a while.
            SOON / 2 + (root.code.address() / size_of::<Code>() % SOON as usize) as i32
        } else if history.wants_code() {
            HOT_LOOP_TURNS
        } else {
            LATER
        }
    }

    fn worth(&mut self, root: Root) -> f32 {
        let turns = self.history(Root::method(root.code)).turns;
        let runs = root.code.call_count() as f32 + turns as f32;
        self.history(root).worth.after(runs, root)
    }

    fn has_spare_core(&mut self) -> bool {
        *self.has_spare_core.get_or_insert_with(has_spare_core)
    }

    fn queue_length(&self) -> usize {
        self.worker.as_ref().map_or(0, |worker| worker.queue.len())
    }
}

/// For the interpreter to call a tiny method's code takes about as long as to interpret it. So that
/// waits until compiled code calls it, rather than inlining it. But it does not wait for ever,
/// since a recursion may consist of nothing else.
fn gains_nothing_alone(code: CodeRef) -> bool {
    let is_plain = |instruction: &Instruction| {
        !matches!(instruction, Instruction::NewBlock { .. }) && instruction.target().is_none()
    };
    let instructions = code.instructions();
    instructions.len() <= TINY
        && code.call_count() < LONGEST_WAIT_OF_TINY
        && !code.as_callee().has_entry()
        && instructions.iter().all(is_plain)
}
