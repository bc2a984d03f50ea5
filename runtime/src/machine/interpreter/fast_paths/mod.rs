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
mod collections;
mod cursor;
mod numbers;
mod objects;
mod operands;
mod predicates;

use super::op::{Distances, Op};
use crate::machine::Vm;
use crate::machine::primitives::numbers::{divide_ints, modulo_ints, multiply_ints, quotient_ints};
use crate::machine::stack::Mark;
use crate::memory::Value;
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
            Op::Allocate { slots, to, layout } => self.allocate(to, layout, slots),
            Op::ReadSelf { to, slot } => self.read(to, at.object(0), slot),
            Op::WriteSelf { to, slot, value, fact } => {
                self.write(to, at.object(0), slot, value, &fact)
            }
            Op::ReadModule { to, slot, module } => self.read(to, module, slot),
            Op::Read { to, object, layout, slot } | Op::Size { to, object, layout, slot } => {
                self.read(to, self.with_layout(object, layout)?, slot)
            }
            Op::Write { to, object, value, slot, layout, fact } => {
                let object = self.with_layout(object.into(), layout)?;
                self.write(to.into(), object, slot.into(), value.into(), &fact)
            }
            Op::Answer { to, object, layout, value } => {
                require(at.get(object).layout() == layout)?;
                self.answer(to, value)
            }

            Op::ListAt { to, list, index } => self.list_at(to, list, index),
            Op::ListAtPut { to, list, index, value } => self.list_at_put(to, list, index, value),
            Op::ListAddLast { to, list, value } => self.list_add_last(to, list, value),
            Op::ArrayAt { to, array, index } => self.array_at(to, array, index),
            Op::ArrayAtPut { to, array, index, value } => {
                self.array_at_put(to, array, index, value)
            }
            Op::SequenceAt { to, sequence, index } => self.sequence_at(to, sequence, index),

            Op::Call { operands, to, layout, code } => {
                require(self.receiver(operands).layout() == layout)?;
                self.call_method(to, code, operands)
            }
            Op::CallAny { operands, to, site } => self.call_any(to, operands, &site),
            Op::Primitive { operands, to, primitive } => {
                self.call_primitive(to, primitive, operands)
            }
            Op::CallPrimitive { operands, to, layout, primitive } => {
                require(self.receiver(operands).layout() == layout)?;
                self.call_primitive(to, primitive, operands)
            }
            Op::Construct { operands, to, layout, initialiser } => {
                self.construct(to, layout, initialiser, operands)
            }
            Op::ConstructHeir { operands, to, layout, initialiser } => {
                let site = self.site();
                self.check_parents(&site)?;
                self.construct(to, layout, initialiser, operands)
            }
            Op::Blueprint { operands, to, layout, site } => {
                self.check_parents(&site)?;
                self.allocate(to, layout, operands)
            }
            Op::InitialiseParent { to, blueprint, initialiser } => {
                self.initialise_parent(to, at.object(blueprint), initialiser)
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
            Op::QuotientInts { to, left, right } => self.on_ints(to, left, right, quotient_ints),
            Op::XorInts { to, left, right } => self.on_ints(to, left, right, |x, y| Some(x ^ y)),
            Op::AndInts { to, left, right } => self.on_ints(to, left, right, |x, y| Some(x & y)),
            Op::Add { to, left, right } => {
                self.on_numbers(to, left, right, i32::checked_add, |x, y| x + y)
            }
            Op::Subtract { to, left, right } => {
                self.on_numbers(to, left, right, i32::checked_sub, |x, y| x - y)
            }
            Op::Multiply { to, left, right } => {
                self.on_numbers(to, left, right, multiply_ints, |x, y| x * y)
            }
            Op::Divide { to, left, right } => {
                self.on_numbers(to, left, right, divide_ints, |x, y| x / y)
            }

            Op::CompareInts { outcomes, to, left, right, distances } => {
                self.answer_and_branch(to, self.compare_ints(outcomes, left, right)?, distances)
            }
            Op::Compare { outcomes, to, left, right, distances } => {
                self.answer_and_branch(to, self.compare(outcomes, left, right)?, distances)
            }
            Op::EqualStrings { negated, to, left, right, distances } => {
                let are_equal = self.are_equal_strings(left, right)?;
                self.answer_and_branch(to, are_equal != negated, distances)
            }
            Op::Identical { negated, left, right, to, layout, distances } => {
                let are_identical = self.are_identical(left.into(), right.into(), layout)?;
                self.answer_and_branch(to, are_identical != negated, distances)
            }
            Op::Not { to, truth, distances } => {
                self.answer_and_branch(to, !self.truth(truth)?, distances)
            }
            Op::HasLayout { to, value, layout, distances } => {
                self.answer_and_branch(to, at.get(value).layout() == layout, distances)
            }
            Op::MatchesType { to, ty, value, distances } => {
                let matches = self.matches_type(ty, value)?;
                self.answer_and_branch(to, matches, distances)
            }
            Op::ListIsUnchanged { to, list, stamp, distances } => {
                self.answer_and_branch(to, self.is_list_unchanged(list, stamp)?, distances)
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
            Op::NextInRange { step, counter, limit, distance } => {
                self.next_in_range(step, counter, limit, distance)
            }
            Op::Loop { distance } => self.turn(distance),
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
    fn turn(&mut self, distance: i32) -> Next {
        require(self.at.tally().take_turn())?;
        self.jump(distance)
    }
}
