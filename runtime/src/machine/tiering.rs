//! When the machine tells its compiler of hot code, and whether what that has compiled is in use.

use super::Vm;
use super::profile::Activity;
use crate::model::CodeRef;

/// How much the interpreter runs something before it tells the compiler.
#[derive(Clone, Copy)]
pub struct Thresholds {
    pub calls: i32,
    pub loop_turns: i32,
}

/// The one way in which the runtime reaches a JIT. The notices of hot code come at a safepoint, and
/// the compiler acts on them through [`Runtime`](crate::compiler::Runtime).
///
/// # Safety
/// A compiler serves one machine. It must keep no value across a safepoint unless it has pinned it,
/// and must follow no [`Ref`](crate::compiler::Ref) on another thread, or once it has been dropped.
pub unsafe trait Compiler {
    fn thresholds(&self) -> Thresholds;

    /// The method has been called as often as the threshold says, or as the compiler last asked.
    fn method_is_hot(&mut self, vm: &mut Vm, code: CodeRef);

    /// The same, of the turns of the loop that this instruction closes.
    fn loop_is_hot(&mut self, vm: &mut Vm, code: CodeRef, back_edge: usize);

    /// A store has made some [`Validity`](crate::compiler::Validity) false. That code must not be
    /// entered again. This is no safepoint.
    fn withdraw_invalid_code(&mut self);

    /// Takes all compiled code out of use, apart from the activations that are running.
    fn suspend(&mut self);

    fn resume(&mut self);
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum CompiledCode {
    /// The machine has no compiler.
    Absent,
    InUse,
    /// The module `exhaustion` says why.
    Suspended,
}

pub(crate) struct Tiering {
    /// It is taken out while it is being told of hot code.
    compiler: Option<Box<dyn Compiler>>,
    pub thresholds: Thresholds,
    pub(super) compiled_code: CompiledCode,
    /// The compiler has itself made some of its code invalid, and has yet to withdraw that.
    pub has_invalidated: bool,
}

impl Default for Tiering {
    fn default() -> Self {
        // Without a compiler the counters still run out now and then, which is when an interrupt is
        // noticed.
        let thresholds = Thresholds {
            calls: 10_000,
            loop_turns: 10_000,
        };
        Self {
            compiler: None,
            thresholds,
            compiled_code: CompiledCode::Absent,
            has_invalidated: false,
        }
    }
}

impl Vm {
    /// This must come before the machine runs anything.
    pub fn set_compiler(&mut self, compiler: Box<dyn Compiler>) {
        let thresholds = compiler.thresholds();
        self.model.set_hot_calls(thresholds.calls);
        self.model.layouts.keeps_facts = true;
        self.tiering = Tiering {
            compiler: Some(compiler),
            thresholds,
            compiled_code: CompiledCode::InUse,
            has_invalidated: false,
        };
        self.reset_stack_limits();
    }

    /// Counts a call that has just pushed its frame. This is a safepoint.
    pub(super) fn count_call(&mut self, code: CodeRef) {
        code.count_call();
        if code.calls_left() > 0 {
            // Code that is compiled already has nothing to count down to.
            code.set_calls_left(code.calls_left() - i32::from(code.native().is_none()));
            return;
        }
        code.set_calls_left(self.tiering.thresholds.calls);
        self.tell_compiler(|compiler, vm| compiler.method_is_hot(vm, code));
    }

    /// The turns of this loop have run out. This is a safepoint.
    pub(super) fn loop_is_hot(&mut self, code: CodeRef, back_edge: usize) {
        code.site(back_edge)
            .set_turns_left(self.tiering.thresholds.loop_turns);
        self.tell_compiler(|compiler, vm| compiler.loop_is_hot(vm, code, back_edge));
    }

    fn tell_compiler(&mut self, notice: impl FnOnce(&mut dyn Compiler, &mut Vm)) {
        self.resume_compiled_code_if_safe();
        if self.tiering.compiled_code == CompiledCode::InUse
            && let Some(mut compiler) = self.tiering.compiler.take()
        {
            self.doing(Activity::Compiling, |vm| notice(&mut *compiler, vm));
            self.tiering.compiler = Some(compiler);
        }
    }

    pub(super) fn withdraw_invalid_code(&mut self) {
        let compiler = self.tiering.compiler.as_mut();
        compiler
            .expect("no program runs while the compiler does")
            .withdraw_invalid_code();
    }

    /// Leaves all further calls and loops to the interpreter, which may then use the whole of each
    /// stack.
    pub(crate) fn suspend_compiled_code(&mut self) {
        if self.tiering.compiled_code == CompiledCode::InUse
            && let Some(compiler) = &mut self.tiering.compiler
        {
            compiler.suspend();
            self.tiering.compiled_code = CompiledCode::Suspended;
            self.reset_stack_limits();
        }
    }

    fn resume_compiled_code_if_safe(&mut self) {
        if self.tiering.compiled_code == CompiledCode::Suspended
            && self.has_room_for_compiled_code()
            && let Some(compiler) = &mut self.tiering.compiler
        {
            compiler.resume();
            self.tiering.compiled_code = CompiledCode::InUse;
            self.reset_stack_limits();
        }
    }
}
