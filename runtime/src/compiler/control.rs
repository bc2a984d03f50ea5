//! How a compiler steers the interpreter: which code runs, when to be told of it again, and what to
//! remember.

use crate::machine::Place;
use crate::model::{Callee, Code, Entries, LoopEntry, NativeCall, Request, Seen};

/// Sends every call of `code`, from either tier, to the compiled code at `entry`.
///
/// # Safety
/// `entry` must be a `fn(callee, inputs...) -> value` that means what the bytecode does, with its
/// call sites registered. `from_interpreter` must be a `fn(callee, *inputs) -> value` that calls
/// the callee's entry.
pub unsafe fn install_method(code: &Code, entry: usize, from_interpreter: usize) {
    code.callee().set_entry(entry);
    // SAFETY: the caller promises this signature.
    code.set_native(Some(unsafe {
        std::mem::transmute::<usize, NativeCall>(from_interpreter)
    }));
}

/// Sends every call of `code` to the interpreter again.
///
/// # Safety
/// As for [`supply_entry`].
pub unsafe fn withdraw_method(code: &Code, interpreter_entry: usize) {
    code.callee().set_entry(interpreter_entry);
    code.set_native(None);
}

/// Has the interpreter enter compiled code at the next turn of the loop that `back_edge` closes.
///
/// # Safety
/// `entry` must be a `fn(*registers) -> value` that goes on from the loop's header as the bytecode
/// would, with its call sites registered.
pub unsafe fn install_loop(code: &Code, back_edge: usize, entry: usize) {
    // SAFETY: the caller promises this signature.
    code.site(back_edge).set_loop_entry(Some(unsafe {
        std::mem::transmute::<usize, LoopEntry>(entry)
    }));
    code.site(back_edge).set_turns_left(0);
}

pub fn withdraw_loop(code: &Code, back_edge: usize) {
    code.site(back_edge).set_loop_entry(None);
}

/// Lets compiled code call a callee that has no compiled code of its own.
///
/// # Safety
/// `interpreter_entry` must be a `fn(callee, inputs...) -> value`, for this callee's number of
/// inputs, that calls [`invoke`](super::entry_points::invoke).
pub unsafe fn supply_entry(callee: &Callee, interpreter_entry: usize) {
    if !callee.has_entry() {
        callee.set_entry(interpreter_entry);
    }
}

/// The same, for every callee that is or will be in the request's cache.
///
/// # Safety
/// As for [`supply_entry`]. The entries for readers and for answers may use the callee's datum
/// instead.
pub unsafe fn supply_entries(request: &Request, entries: Entries) {
    request.supply_entries(entries);
}

/// Asks to be told of the method again after this many interpreted calls.
pub fn notify_after_calls(code: &Code, calls: i32) {
    code.set_calls_left(calls);
}

/// The same, unless that would be later than is planned.
pub fn notify_within_calls(code: &Code, calls: i32) {
    code.set_calls_left(code.calls_left().min(calls));
}

/// Asks to be told of the loop again after this many interpreted turns.
pub fn notify_after_turns(code: &Code, back_edge: usize, turns: i32) {
    code.site(back_edge).set_turns_left(turns);
}

/// A guard of this instruction keeps failing, and its feedback does not say why.
pub fn note_wrong_guess(place: Place) {
    place.code.site(place.pc).note_wrong_guess();
}

/// The same, of a guard that had been moved out of a loop.
pub fn note_wrong_hoisting(place: Place) {
    place.code.site(place.pc).note(Seen::FAILED_EARLY);
}

/// This instruction is an `attempt`. The interpreter may first meet it in a frame that compiled
/// code hands back.
pub fn note_catches(place: Place) {
    place.code.site(place.pc).note(Seen::CATCHES);
}

/// The instruction has indexed a list that does not start where its storage does.
pub fn note_shifted_list(place: Place) {
    place.code.site(place.pc).note(Seen::SHIFTED_LIST);
}

/// Compiled code has left at this instruction for a layout that it did not expect.
pub fn note_late_layout(place: Place) {
    place.code.site(place.pc).note(Seen::LATE_LAYOUT);
}
