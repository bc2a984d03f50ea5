//! The interpreter's inner loop: the common case of every op, and nothing else.
//!
//! An op that meets anything else changes nothing, and fails with [`Pause::Slow`]. Every function
//! here is inlined into [`run`], so the whole is one loop around one jump table.
//!
//! # The rule for unchecked access
//!
//! This module reads registers, constants and slots, and jumps, without checking bounds. **It does
//! so only with the fields of the op that is running.** Those can be trusted: the bytecode has been
//! verified, so every register is in its frame and every jump in its function, and `link` makes an
//! op that names a slot only for a layout that has it. Nothing outside this module can call the
//! functions that rely on that.

mod calls;
mod cursor;
mod numbers;
mod objects;

use super::op::{Distances, Op};
use crate::machine::Vm;
use crate::machine::primitives::numbers::{divide_ints, modulo_ints, multiply_ints};
use crate::machine::stack::Mark;
use crate::memory::Value;
use crate::model::Site;
use cursor::Cursor;

/// Why the fast paths stopped.
pub enum Pause {
    /// The top frame's instruction needs the slow path.
    Slow,
    /// That instruction has this result, but a safepoint is due. Or the last frame has returned it.
    Answered(Value),
    Unwinding,
}

/// What running one op comes to. If it is `Ok`, the cursor is at the next op to run.
type Next = Result<(), Pause>;

struct FastPaths<'vm> {
    vm: &'vm mut Vm,
    at: Cursor,
    /// The frames up to here belong to the caller.
    floor: Mark,
}

/// Runs from the top frame's instruction for as long as the fast paths can. There must be a frame
/// above `floor`.
#[inline(never)]
pub fn run(vm: &mut Vm, floor: Mark) -> Pause {
    assert!(vm.stack.mark() != floor && !vm.stack.frames().is_empty());
    // SAFETY: the top frame is a running one, as just checked. Each call and return makes a new
    // cursor.
    let at = unsafe { Cursor::at(vm.stack.top()) };
    let mut paths = FastPaths { vm, at, floor };
    loop {
        match paths.run_op() {
            Ok(()) => {}
            Err(Pause::Slow) => {
                paths.at.save(paths.vm.stack.top());
                return Pause::Slow;
            }
            Err(pause) => return pause,
        }
    }
}

/// Leaves the op to the slow path unless `condition` holds.
#[inline(always)]
fn require(condition: bool) -> Next {
    if condition { Ok(()) } else { Err(Pause::Slow) }
}

impl FastPaths<'_> {
    #[inline(always)]
    #[rustfmt::skip]
    fn run_op(&mut self) -> Next {
        let at = self.at;
        match *at.op() {
            Op::Unlinked | Op::Generic => Err(Pause::Slow),
            Op::Move { to, from } => self.answer(to, at.get(from)),
            Op::CheckInitialised { value } => self.check_initialised(value),

            Op::Load { to, object, slot } => self.load(to, at.object(object), slot),
            Op::StoreCell { cell, value } => self.store_cell(cell, value),
            Op::StoreField { slot, value, fact } => self.store(at.object(0), slot, value, &fact),
            Op::Allocate { to, layout, site } => self.allocate(to, layout, &site),
            Op::ReadSelf { to, slot } => self.read(to, at.object(0), slot),
            Op::WriteSelf { to, slot, value, fact } => {
                self.write(to, at.object(0), slot, value, &fact)
            }
            Op::ReadModule { to, slot, module } => self.read(to, module, slot),
            Op::WriteModule { to, slot, value, module, fact } => {
                self.write(to, module, slot, value, &fact)
            }
            Op::Read { to, object, layout, slot } | Op::Size { to, object, layout, slot } => {
                self.read(to, self.with_layout(object, layout)?, slot)
            }
            Op::Write { to, object, layout, slot, value, fact } => {
                self.write(to, self.with_layout(object, layout)?, slot, value, &fact)
            }
            Op::ListAt { to, list, index, seen } => self.list_at(to, list, index, seen),
            Op::ListAtPut { to, list, index, value, seen } => {
                self.list_at_put(to, list, index, value, seen)
            }
            Op::ArrayAt { to, array, index } => self.array_at(to, array, index),

            Op::Call { to, layout, code, site } => {
                require(at.receiver(&site).layout() == layout)?;
                self.call_method(to, code, &site)
            }
            Op::CallAny { to, site } => self.call_any(to, &site),
            Op::Primitive { is_request, to, layout, primitive, site } => {
                require(!is_request || at.receiver(&site).layout() == layout)?;
                self.call_primitive(to, primitive, &site)
            }
            Op::Construct { to, layout, initialiser, site } => {
                self.construct(to, layout, initialiser, &site)
            }
            Op::Blueprint { to, layout, site } => {
                self.check_parents(&site)?;
                self.allocate(to, layout, &site)
            }
            Op::InitialiseParent { to, blueprint, initialiser, site } => {
                self.initialise_parent(to, at.object(blueprint), initialiser, &site)
            }
            Op::Return { value } => self.leave(at.get(value)),
            Op::ReturnAndCloseHome { value, home } => {
                self.close_home(home);
                self.leave(at.get(value))
            }

            Op::AddInts { to, left, right } => self.on_ints(to, left, right, i32::checked_add),
            Op::SubtractInts { to, left, right } => self.on_ints(to, left, right, i32::checked_sub),
            Op::MultiplyInts { to, left, right } => self.on_ints(to, left, right, multiply_ints),
            Op::ModuloInts { to, left, right } => self.on_ints(to, left, right, modulo_ints),
            Op::AndInts { to, left, right } => self.on_ints(to, left, right, |x, y| Some(x & y)),
            Op::Add { to, left, right, site } => {
                self.on_numbers(to, left, right, &site, i32::checked_add, |x, y| x + y)
            }
            Op::Subtract { to, left, right, site } => {
                self.on_numbers(to, left, right, &site, i32::checked_sub, |x, y| x - y)
            }
            Op::Multiply { to, left, right, site } => {
                self.on_numbers(to, left, right, &site, multiply_ints, |x, y| x * y)
            }
            Op::Divide { to, left, right, site } => {
                self.on_numbers(to, left, right, &site, divide_ints, |x, y| x / y)
            }
            Op::CompareInts { outcomes, to, left, right, distances } => {
                self.answer_and_branch(to, self.compare_ints(outcomes, left, right)?, distances)
            }
            Op::Compare { outcomes, to, left, right, distances, site } => {
                self.answer_and_branch(to, self.compare(outcomes, left, right, &site)?, distances)
            }

            Op::Jump { distance } => self.jump(distance),
            Op::Branch { condition, distances } => {
                self.branch(at.register(condition).as_boolean().ok_or(Pause::Slow)?, distances)
            }
            Op::JumpIfInitialised { value, distance } => {
                self.jump_if(at.register(value) != Value::UNINITIALISED, distance)
            }
            Op::EnterRange { step, counter, limit, distance } => {
                self.enter_range(step, counter, limit, distance)
            }
            Op::NextInRange { step, counter, limit, distance, site } => {
                self.next_in_range(step, counter, limit, distance, &site)
            }
            Op::Loop { distance, site } => self.turn(distance, &site),
        }
    }
}

/// The ways in which an op ends.
impl FastPaths<'_> {
    #[inline(always)]
    fn jump(&mut self, distance: i32) -> Next {
        self.at.advance(distance);
        Ok(())
    }

    #[inline(always)]
    fn answer(&mut self, to: u32, value: Value) -> Next {
        self.at.set(to, value);
        self.jump(1)
    }

    /// For an op that has allocated.
    #[inline(always)]
    fn answer_and_poll(&mut self, to: u32, value: Value) -> Next {
        if self.vm.heap.wants_safepoint() {
            self.await_result(to);
            return Err(Pause::Answered(value));
        }
        self.answer(to, value)
    }

    /// Leaves in the frame what is needed to go on from this op once it has a result.
    #[inline(always)]
    fn await_result(&mut self, to: u32) {
        let frame = self.vm.stack.top();
        self.at.save(frame);
        frame.set_result(to);
    }

    #[inline(always)]
    fn branch(&mut self, truth: bool, distances: Distances) -> Next {
        if truth {
            // This keeps it a real branch, which lets the processor run ahead of the comparison.
            std::hint::black_box(());
            return self.jump(distances.if_true);
        }
        self.jump(distances.if_false)
    }

    #[inline(always)]
    fn jump_if(&mut self, truth: bool, distance: i32) -> Next {
        self.branch(
            truth,
            Distances {
                if_false: 1,
                if_true: distance,
            },
        )
    }

    #[inline(always)]
    fn answer_and_branch(&mut self, to: u32, truth: bool, distances: Distances) -> Next {
        self.at.set(to, Value::boolean(truth));
        self.branch(truth, distances)
    }

    /// Jumps back to a loop's header. When its turns run out, the slow path tells the compiler.
    #[inline(always)]
    fn turn(&mut self, distance: i32, site: &Site) -> Next {
        require(site.take_turn())?;
        self.jump(distance)
    }
}
