//! The full meaning of each instruction, for when its op cannot handle what it meets.
//!
//! This is also where feedback is gathered: whatever is new to a site arrives here first.

use super::calls::{begin, begin_target, take_back_edge};
use super::feedback;
use super::link::link;
use super::op::{self, Op};
use super::quicken;
use super::{Progress, Step};
use crate::machine::primitives::{self, Intrinsic, Primitive};
use crate::machine::{Fault, Place, Unwind, Vm};
use crate::memory::{Home, LayoutId, Value};
use crate::model::{Callee, CodeRef, Ref, Seen, Site, Target};
use cranelift_entity::EntityRef;
use gracejit_ir::{Instruction, Label, Register, Selector};
use smallvec::SmallVec;

type Operands = SmallVec<[Value; 8]>;

/// Runs the top frame's instruction, or links it if this is the first time. This is a safepoint.
#[inline(never)]
pub fn step(vm: &mut Vm) -> Step {
    let frame = vm.stack.top();
    let code = frame.code();
    let pc = frame.pc();
    let site = code.site(pc);
    frame.set_result(code.result_register(pc));
    let Some(sources) = site.operands() else {
        link(vm, code, pc)?;
        return Ok(Progress::Running);
    };
    let operands: Operands = sources
        .iter()
        .map(|&source| frame.operand(source))
        .collect();

    match code.instructions()[pc] {
        Instruction::Request { .. } => request(vm, code, pc, &operands),
        Instruction::Primitive {
            name, on_failure, ..
        } => {
            let primitive = primitives::for_instruction(&code, name, operands.len())?;
            if let Some(Intrinsic::Attempt) = primitive.intrinsic {
                // It is a request of `apply`, in a frame where unwinding stops.
                site.note(Seen::CATCHES);
                return request(vm, code, pc, &operands);
            }
            run_primitive(vm, Place { code, pc }, primitive, &operands, on_failure)
        }
        Instruction::Construct { .. } => construct(vm, code, pc, &operands),
        Instruction::InitialiseParent { parent, .. } => {
            site.tally().count_run();
            initialise_parent(vm, code, parent, &operands)
        }
        Instruction::Understands { .. } => {
            site.note_subject(operands[0].layout());
            perform(vm, Place { code, pc }, &operands)
        }
        Instruction::StoreField { field, .. } => {
            feedback::note_stored(site.tally(), operands[1]);
            let slot = vm.model.field_slot(&code, field);
            vm.write_field(operands[0], slot as usize, operands[1]);
            go_to(vm, pc + 1)
        }
        Instruction::CheckInitialised { name, .. } => {
            site.note(Seen::FAILURE);
            Err(Fault::uninitialised(code.name_constant(name)))
        }
        Instruction::Branch { when, target, .. } => {
            site.note(Seen::OTHER_OPERAND);
            let truth = truth_of(vm, operands[0])? == Value::TRUE;
            go_to(
                vm,
                if truth == when {
                    target.index()
                } else {
                    pc + 1
                },
            )
        }
        Instruction::EnterRange {
            counter,
            limit,
            descending,
            exit,
        } => {
            let bounds = range_bounds(vm, &operands, descending)?;
            enter_range(vm, site, bounds, counter, limit);
            let is_empty = if descending {
                bounds.first < bounds.last
            } else {
                bounds.first > bounds.last
            };
            go_to(vm, if is_empty { exit.index() } else { pc + 1 })
        }
        Instruction::NextInRange {
            counter,
            descending,
            header,
            ..
        } => {
            let Some(next) = next_in_range(site, &operands, descending) else {
                return go_to(vm, pc + 1);
            };
            vm.stack.top().set_register(counter.0, next);
            take_back_edge(vm, code, pc, header)
        }
        Instruction::Jump { target } => take_back_edge(vm, code, pc, target),
        Instruction::ReturnFrom { .. } => Err(return_from(vm, operands[0], operands[1])),
        ref other => unreachable!("{other:?} has a fast path for every case"),
    }
}

/// Does the part of an instruction that needs no frame. This is a safepoint.
pub fn perform(vm: &mut Vm, Place { code, pc }: Place, operands: &[Value]) -> Step {
    let result = match code.instructions()[pc] {
        Instruction::Construct { .. } => {
            // Compiled code may reach a construction before the interpreter has. Its constants are
            // all known, or it would not have been compiled, so linking it cannot collect.
            if !code.has_run(pc) {
                link(vm, code, pc)?;
            }
            return construct(vm, code, pc, operands);
        }
        Instruction::Branch { .. } => truth_of(vm, operands[0])?,
        Instruction::Understands {
            constructor,
            selector,
            ..
        } => {
            Value::boolean(
                vm.model
                    .understands(operands[0].layout(), &code, constructor, selector),
            )
        }
        Instruction::EnterRange { descending, .. } => {
            range_bounds(vm, operands, descending)?;
            Value::DONE
        }
        Instruction::Primitive { name, .. } => {
            primitives::for_instruction(&code, name, operands.len())?.run(vm, operands)?
        }
        ref other => unreachable!("compiled code performs {other:?} itself"),
    };
    Ok(Progress::Answered(result))
}

fn go_to(vm: &mut Vm, pc: usize) -> Step {
    vm.stack.top().go_to(pc);
    Ok(Progress::Running)
}

fn request(vm: &mut Vm, code: CodeRef, pc: usize, operands: &[Value]) -> Step {
    let site = code.site(pc);
    site.tally().count_run();
    let mut target = find_callee(vm, code, pc, operands).target();

    // A primitive is tried here, so that this site learns of its operands, or that it fails.
    let mut answer = None;
    if let Target::Primitive { id, fallback } = target {
        let primitive = primitives::with_id(id);
        answer = feedback::run_primitive_at(vm, site, primitive, operands).ok();
        if answer.is_none() {
            site.note(Seen::FAILURE);
        }
        target = Target::Code(fallback);
    }
    if let Target::Write { .. } = target {
        feedback::note_stored(site.tally(), operands[1]);
    }
    quicken::request_op(code, pc).install(&code, pc);
    if let Some(result) = answer {
        return Ok(Progress::Answered(result));
    }
    begin_target(vm, target, operands).inspect_err(|fault| {
        if !fault.is_unwinding() {
            site.note(Seen::FAILURE);
        }
    })
}

/// Looks in the site's inline cache. On a miss it adds to that cache, or to the request's if that
/// is full.
fn find_callee(vm: &mut Vm, code: CodeRef, pc: usize, operands: &[Value]) -> Ref<Callee> {
    let site = code.site(pc);
    let layout = operands[0].layout();
    if let Some(receiver) = site.receiver(layout) {
        return receiver.callee;
    }
    let request = vm.model.site_request(&code, pc);
    if !site.has_room_for_receiver() {
        site.note(Seen::MANY_LAYOUTS);
        return vm.model.cached_callee(&mut vm.heap, layout, request);
    }
    let arguments = operands[1..].iter().map(|argument| argument.layout());
    let callee = vm.model.callee(&mut vm.heap, layout, request, arguments);
    site.add_receiver(layout, callee);
    callee
}

fn run_primitive(
    vm: &mut Vm,
    Place { code, pc }: Place,
    primitive: &'static Primitive,
    operands: &[Value],
    on_failure: Option<Label>,
) -> Step {
    let site = code.site(pc);
    let outcome = feedback::run_primitive_at(vm, site, primitive, operands);
    if outcome.as_ref().is_err_and(|fault| !fault.is_unwinding()) {
        site.note(Seen::FAILURE);
    }
    // A primitive that fails here should not be tried twice each time.
    let op = match site.has_seen(Seen::FAILURE) {
        true => Op::Generic,
        false => quicken::primitive_op(code, pc, primitive, None),
    };
    op.install(&code, pc);
    match (outcome, on_failure) {
        (Err(fault), Some(label)) if fault.has_fallback() => go_to(vm, label.index()),
        (outcome, _) => outcome.map(Progress::Answered),
    }
}

fn construct(vm: &mut Vm, code: CodeRef, pc: usize, operands: &[Value]) -> Step {
    let Instruction::Construct {
        to,
        constructor,
        usage,
        ..
    } = code.instructions()[pc]
    else {
        unreachable!("not a construction")
    };
    let module = code.variant.module;
    let parent_count = code.module.constructors[constructor.index()].parents.len();
    let parents: Vec<LayoutId> = operands[..parent_count]
        .iter()
        .map(|parent| parent.layout())
        .collect();
    let layout = vm
        .model
        .layout_for(&mut vm.heap, module, constructor, &parents)
        .map_err(Fault::programming_error)?;
    // The op checks the parents against these, which are at hand for every site that makes the
    // layout.
    for made in [layout, vm.model.layouts.blueprint_of(layout)] {
        vm.model.layouts[made]
            .parents
            .get_or_init(|| parents[..].into());
    }
    code.site(pc).note_construction(layout, parents);
    let linked = op::Operands::of(quicken::sources_of(&code, pc));

    if code.yields_blueprint(usage) {
        let layout = vm.model.layouts.blueprint_of(layout);
        Op::Blueprint {
            operands: linked,
            to: to.0,
            layout,
        }
        .install(&code, pc);
        return Ok(Progress::Answered(vm.heap.allocate(layout, operands)));
    }
    let initialiser = vm.model.own_initialiser(layout);
    let object = if constructor == code.module.body {
        // A module never moves, so that it can be a constant.
        let object = vm.heap.allocate_blank_pinned(layout);
        vm.model.modules.set_object(module, object);
        object
    } else {
        let op = match parent_count {
            0 => Op::Construct {
                operands: linked,
                to: to.0,
                layout,
                initialiser,
            },
            _ => Op::ConstructHeir {
                operands: linked,
                to: to.0,
                layout,
                initialiser,
            },
        };
        op.install(&code, pc);
        vm.heap.allocate_blank(layout)
    };
    begin(vm, initialiser, &[&[object], operands].concat())
}

/// The operands are the object and the parent's blueprint, whose slots are the initialiser's
/// arguments.
fn initialise_parent(vm: &mut Vm, code: CodeRef, parent: u32, operands: &[Value]) -> Step {
    let initialiser = vm.model.parent_initialiser(&code, parent);
    let mut inputs = Operands::from_slice(&operands[..1]);
    inputs.extend((0..).map_while(|slot| vm.heap.field(operands[1], slot)));
    begin(vm, initialiser, &inputs)
}

fn truth_of(vm: &mut Vm, condition: Value) -> Result<Value, Unwind> {
    vm.request_core("truthOf(_)", &[condition])
}

/// Whole numbers, though perhaps too large to be small integers.
#[derive(Clone, Copy)]
struct Bounds {
    first: f64,
    last: f64,
}

fn range_bounds(vm: &mut Vm, operands: &[Value], descending: bool) -> Result<Bounds, Fault> {
    let numbers = operands[0].as_number().zip(operands[1].as_number());
    let bounds = numbers.map(|(first, last)| Bounds { first, last });
    if !bounds.is_some_and(|bounds| bounds.first.fract() == 0.0 && bounds.last.fract() == 0.0) {
        // The library's own method says what is wrong with them.
        vm.request(
            Selector::simple(if descending { "downTo" } else { ".." }, 1),
            operands,
            false,
        )?;
    }
    bounds.ok_or_else(|| Fault::new("TypeError", "the bounds of a range must be numbers"))
}

/// Leaves each bound as a small integer if it can be one, for the fast path of the loop's turns.
fn enter_range(vm: &mut Vm, site: &Site, bounds: Bounds, counter: Register, limit: Register) {
    // Adding zero turns a negative zero into the integer.
    let first = Value::number(bounds.first + 0.0);
    let last = Value::number(bounds.last + 0.0);
    let are_small = first.as_int().is_some() && last.as_int().is_some();
    site.note(if are_small {
        Seen::FLOAT_OPERAND
    } else {
        Seen::FAILURE
    });
    vm.stack.top().set_register(counter.0, first);
    vm.stack.top().set_register(limit.0, last);
}

/// The counter's next value, unless it has reached the limit.
fn next_in_range(site: &Site, operands: &[Value], descending: bool) -> Option<Value> {
    if operands.iter().any(|bound| bound.as_int().is_none()) {
        site.note(Seen::FLOAT_OPERAND);
    }
    let current = operands[0].as_number()?;
    let last = operands[1].as_number()?;
    match descending {
        true => (current > last).then(|| Value::number(current - 1.0)),
        false => (current < last).then(|| Value::number(current + 1.0)),
    }
}

fn return_from(vm: &mut Vm, home: Value, value: Value) -> Fault {
    if !Home::of(home).expect("a home is a cell").is_open() {
        return Fault::programming_error(
            "a block cannot return from a method that has already returned",
        );
    }
    vm.unwind_to(home, value).into()
}
