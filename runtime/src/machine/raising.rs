//! Starting an unwinding, recording where it started, and reporting one that nothing stopped.

use super::fault::Wording;
use super::primitives::format_number;
use super::{Fault, Stop, TraceFrame, Unwind, Vm};
use crate::memory::{AnyStr, Array, LayoutId, Unwinding, Value};
use gracejit_ir::{FunctionKind, descriptions};
use smallvec::SmallVec;

/// Backtraces keep this many of the innermost frames.
const LONGEST_TRACE: usize = 64;
/// A message quotes a string of at most this many characters.
const LONGEST_QUOTATION: usize = 40;

impl Vm {
    /// Raises the exception that `fault` describes. This is a safepoint.
    #[cold]
    pub fn raise(&mut self, fault: Fault) -> Unwind {
        let Some(Wording { kind, message }) = fault.into_wording() else {
            return Unwind;
        };
        if !self.is_raising && self.model.modules.core().is_some() {
            self.set_raising(true);
            let arguments = [self.heap.new_string(&kind), self.heap.new_string(&message)];
            let outcome = self.request_core("raiseFault(_)message(_)", &arguments);
            self.set_raising(false);
            if outcome.is_err() {
                return Unwind;
            }
        }
        // The library could not make the exception, so nothing can catch it.
        let frames = self.current_frames();
        self.stop(Stop::Uncaught {
            kind: kind.into(),
            message: message.into(),
            frames,
        })
    }

    /// The fault may be that the stack or the heap is full, and making an exception takes a little
    /// of each.
    fn set_raising(&mut self, is_raising: bool) {
        self.is_raising = is_raising;
        self.reset_stack_limits();
        self.publish_shortage();
    }

    /// Ends the program. No `catch` or `finally` block runs.
    pub(super) fn stop(&mut self, stop: Stop) -> Unwind {
        self.stop.get_or_insert(stop);
        self.pending = Value::DONE;
        Unwind
    }

    /// Starts to unwind to `home`, or to the nearest handler if `home` is `done`.
    pub(super) fn unwind_to(&mut self, home: Value, value: Value) -> Unwind {
        self.pending = self.heap.allocate(LayoutId::UNWINDING, &[home, value]);
        Unwind
    }

    /// What an unwinding that has left every frame means for the program.
    pub fn take_stop(&mut self, _: Unwind) -> Stop {
        let uncaught = if self.stop.is_none() {
            self.describe_uncaught()
        } else {
            None
        };
        uncaught
            .or_else(|| self.stop.take())
            .unwrap_or_else(|| Stop::Uncaught {
                kind: "Exception".into(),
                message: "describing this exception raised another".into(),
                frames: Vec::new(),
            })
    }

    fn describe_uncaught(&mut self) -> Option<Stop> {
        let packet = Unwinding::of(self.pending)?.payload();
        let description =
            Array::of_sequence(self.request_core("describeUncaught(_)", &[packet]).ok()?)?;
        let &[kind, message, trace] = description.elements() else {
            return None;
        };
        Some(Stop::Uncaught {
            kind: self.text_of(kind),
            message: self.text_of(message),
            frames: self.frames_of(trace),
        })
    }

    /// The characters of a string, or a description of anything else.
    pub fn text_of(&self, value: Value) -> String {
        AnyStr::of(value).map_or_else(|| self.describe(value), |string| string.to_string())
    }

    /// A value in a few words, for a message. It makes no request, so it cannot fail.
    pub(super) fn describe(&self, value: Value) -> String {
        if let Some(number) = value.as_number() {
            format!("the number {}", format_number(number))
        } else if let Some(truth) = value.as_boolean() {
            format!("the Boolean {truth}")
        } else if let Some(string) =
            AnyStr::of(value).filter(|string| string.length() <= LONGEST_QUOTATION)
        {
            format!("the string {:?}", string.to_string())
        } else {
            let layout = &self.model.layouts[value.layout()];
            let maker = layout
                .parts
                .last()
                .map(|own| &self.model.modules[own.module]);
            match maker.filter(|module| module.is_library) {
                Some(module) => descriptions::of_library(&module.name, &layout.description),
                None => layout.description.clone(),
            }
        }
    }

    /// The program's own frames, innermost first. Most traces are never looked at, so this is only
    /// a sequence of two numbers for each: the id of its code, and its instruction.
    pub(super) fn capture_trace(&mut self) -> Result<Value, Fault> {
        let mut trace = SmallVec::<[Value; 2 * LONGEST_TRACE]>::new();
        self.walk_frames(|place| {
            // A module's main function only starts its body, which is the frame before.
            let is_redundant =
                place.code.function().kind == FunctionKind::Main && !trace.is_empty();
            if !is_redundant && (!place.code.module.is_library || self.shows_library_frames) {
                trace.extend([Value::count(place.code.id()), Value::count(place.pc)]);
            }
            trace.len() < 2 * LONGEST_TRACE
        });
        Ok(self.heap.new_sequence(&trace)?)
    }

    /// Decodes a trace. A program can hand the library any value as one, so nothing is taken on
    /// trust.
    pub(super) fn frames_of(&self, trace: Value) -> Vec<TraceFrame> {
        let Some(trace) = Array::of_sequence(trace) else {
            return Vec::new();
        };
        let frame = |pair: &[Value]| {
            let code = self.model.code_with_id(pair[0].as_int()? as usize)?;
            let pc = Some(pair[1].as_int()? as usize).filter(|&pc| pc < code.sites().len())?;
            Some(TraceFrame {
                function: code.function().name.clone(),
                module: code.module.name.clone(),
                path: code.module.path.clone(),
                position: code.position(pc),
            })
        };
        trace.elements().chunks_exact(2).filter_map(frame).collect()
    }

    pub(super) fn current_frames(&mut self) -> Vec<TraceFrame> {
        self.capture_trace()
            .map_or(Vec::new(), |trace| self.frames_of(trace))
    }
}
