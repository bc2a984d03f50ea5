//! The interpreter's inner loop: the common case of every op, and nothing else.
//!
//! An op that meets anything else changes nothing, and stops the loop for the slow path. Every
//! function here is inlined into [`run_loop`], so the whole is one loop around one jump table.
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
use crate::machine::primitives::numbers::{
    divide_ints, hash, modulo_ints, multiply_ints, quotient_ints,
};
use crate::machine::primitives::objects::identical;
use crate::machine::stack::Mark;
use crate::memory::Value;
use cursor::Cursor;
use std::sync::atomic::{Ordering, compiler_fence};

/// Why the fast paths stopped.
#[derive(Clone, Copy)]
pub enum Pause {
    /// The top frame's instruction needs the slow path.
    Slow,
    /// That instruction has this result, but a safepoint is due. Or the last frame has returned it.
    Answered(Value),
    Unwinding,
}

/// An op has stopped the loop. The reason is kept elsewhere, since to return it would take up
/// registers in every op.
struct Stopped;

/// What running one op comes to. If it is `Ok`, the cursor is at the next op to run.
type Next = Result<(), Stopped>;

struct FastPaths<'vm> {
    vm: &'vm mut Vm,
    at: Cursor,
    run: &'vm mut Run,
}

/// What the fast paths seldom need. It belongs to their caller, and so stays in memory.
pub struct Run {
    /// The frames up to here belong to the caller.
    floor: Mark,
    /// It is `Slow` unless an op says otherwise.
    reason: Pause,
}

impl Run {
    pub fn above(floor: Mark) -> Self {
        let reason = Pause::Slow;
        Self { floor, reason }
    }
}

/// Runs from the top frame's instruction for as long as the fast paths can. There must be a frame
/// above the floor.
#[inline(always)]
pub fn run(vm: &mut Vm, run: &mut Run) -> Pause {
    match vm.profiler {
        None => run_loop::<false>(vm, run),
        Some(_) => run_loop::<true>(vm, run),
    }
}

/// The cursor lives in the processor's registers, where a profiler cannot find it. So there is a
/// second copy of the loop, which saves it before every op.
#[inline(never)]
fn run_loop<const IS_PROFILED: bool>(vm: &mut Vm, run: &mut Run) -> Pause {
    assert!(vm.stack.mark() != run.floor && !vm.stack.frames().is_empty());
    run.reason = Pause::Slow;
    // SAFETY: the top frame is a running one, as just checked. Each call and return makes a new
    // cursor.
    let at = unsafe { Cursor::at(vm.stack.top()) };
    let mut paths = FastPaths { vm, at, run };
    loop {
        if IS_PROFILED {
            paths.at.save(paths.vm.stack.top());
            compiler_fence(Ordering::Release);
        }
        if paths.run_op().is_err() {
            break;
        }
    }
    if let Pause::Slow = paths.run.reason {
        paths.at.save(paths.vm.stack.top());
    }
    paths.run.reason
}

/// Leaves the op to the slow path unless `condition` holds.
#[inline(always)]
fn require(condition: bool) -> Next {
    if condition { Ok(()) } else { Err(Stopped) }
}

impl FastPaths<'_> {
    #[inline(always)]
    #[rustfmt::skip]
    fn run_op(&mut self) -> Next {
        let at = self.at;
        match *at.op() {
            Op::Unlinked | Op::Generic => Err(Stopped),
            Op::Move { to, from } => self.answer(to, at.get(from)),
            Op::CheckInitialised { value } => self.check_initialised(value),

            Op::Load { to, object, slot } => self.load(to, at.object(object), slot),
            Op::StoreCell { cell, value } => self.store_cell(cell, value),
            Op::StoreField { slot, value, fact } => self.store(at.object(0), slot, value, &fact),
            Op::Allocate { ref slots, to, layout } => self.allocate(to, layout, slots.into()),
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

            Op::Call { ref operands, to, layout, code } => {
                require(self.receiver(operands.into()).layout() == layout)?;
                self.call_method(to, code, operands.into())
            }
            Op::CallAny { ref operands, to, site } => self.call_any(to, operands.into(), &site),
            Op::Primitive { ref operands, to, primitive } => {
                self.call_primitive(to, primitive, operands.into())
            }
            Op::CallPrimitive { ref operands, to, layout, primitive } => {
                require(self.receiver(operands.into()).layout() == layout)?;
                self.call_primitive(to, primitive, operands.into())
            }
            Op::Construct { ref operands, to, layout, initialiser } => {
                self.construct(to, layout, initialiser, operands.into())
            }
            Op::ConstructHeir { ref operands, to, layout, initialiser } => {
                self.check_parents(operands.into(), layout)?;
                self.construct(to, layout, initialiser, operands.into())
            }
            Op::Blueprint { ref operands, to, layout } => {
                self.check_parents(operands.into(), layout)?;
                self.allocate(to, layout, operands.into())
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
            Op::HashInt { to, number } => {
                self.answer(to, Value::int(hash(self.int(number)?.into())))
            }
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

            Op::LessInts { negated, to, left, right, distances } => {
                let is_less = self.int(left)? < self.int(right)?;
                self.answer_and_branch(to, is_less != negated, distances)
            }
            Op::EqualInts { negated, to, left, right, distances } => {
                let are_equal = self.int(left)? == self.int(right)?;
                self.answer_and_branch(to, are_equal != negated, distances)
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
            Op::IdenticalValues { negated, to, left, right, distances } => {
                let are_identical = identical(at.get(left), at.get(right));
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
                self.branch(at.register(condition).as_boolean().ok_or(Stopped)?, distances)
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
            return self.pause(Pause::Answered(value));
        }
        self.answer(to, value)
    }

    #[inline(always)]
    fn pause(&mut self, reason: Pause) -> Next {
        self.run.reason = reason;
        Err(Stopped)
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
