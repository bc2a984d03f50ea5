//! What a compiler may ask of the machine while it is at a safepoint.

use crate::machine::{NativeCallSite, Place, Unwind, Vm};
use crate::memory::string::SHARED_CHARACTERS;
use crate::memory::{AnyStr, Array, Characters, LayoutId, TypeObject, Value};
use crate::model::{Callee, Code, CodeRef, Held, Ref, Request, ShapeId, Validity};
use gracejit_ir::{ConstantId, ConstructorId, FieldId, FieldKind, SelectorId};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// A machine, as a compiler sees it.
pub struct Runtime<'vm> {
    pub(super) vm: &'vm mut Vm,
}

/// What compiled code may have built into it. None of these changes while the machine exists.
#[derive(Clone, Copy)]
pub struct MachineAddresses {
    pub vm: usize,
    /// The base of the offsets in [`signals`](super::signals).
    pub signals: usize,
    /// The value that holds the unwinding under way.
    pub pending: usize,
    /// The table of the one string of each character. Beyond Latin-1, an entry is 0 until
    /// [`make_character`](super::entry_points::make_character) has filled it.
    pub characters: usize,
    /// The table that says which layouts have which shapes.
    pub verdicts: usize,
    /// What shifting a young address right by [`NURSERY_SHIFT`](super::NURSERY_SHIFT) gives.
    pub nursery_tag: u64,
    /// If a profile is being taken: where compiled code says that it is calling a function of the
    /// runtime. See [`leaf_call`](super::leaf_call).
    pub leaf_call: Option<usize>,
}

impl<'vm> Runtime<'vm> {
    pub fn new(vm: &'vm mut Vm) -> Self {
        Self { vm }
    }

    /// The same machine, for a shorter while.
    pub fn reborrow(&mut self) -> Runtime<'_> {
        Runtime { vm: self.vm }
    }

    pub fn addresses(&mut self) -> MachineAddresses {
        MachineAddresses {
            signals: Arc::as_ptr(self.vm.heap.signals()) as usize,
            pending: &raw const self.vm.pending as usize,
            characters: self.vm.heap.character_table().as_ptr() as usize,
            verdicts: self.vm.model.verdicts.address(),
            nursery_tag: self.vm.heap.nursery_tag(),
            leaf_call: self
                .vm
                .profiler
                .as_ref()
                .map(|_| &raw const self.vm.leaf_call as usize),
            vm: std::ptr::from_mut(self.vm) as usize,
        }
    }
}

/// Layouts.
impl Runtime<'_> {
    pub fn slot_count(&self, layout: LayoutId) -> usize {
        self.vm.model.layouts[layout].slots.len()
    }

    /// Whether the slot never changes once it is initialised.
    pub fn is_constant_slot(&self, layout: LayoutId, slot: usize) -> bool {
        self.vm.model.layouts[layout].slots[slot].is_constant
    }

    /// Where a field that `code` names lies in its receiver.
    pub fn field_slot(&self, code: &Code, field: FieldId) -> usize {
        self.vm.model.field_slot(code, field) as usize
    }

    pub fn field_kind(&self, code: &Code, field: FieldId) -> FieldKind {
        self.vm.model.field_kind(code, field)
    }

    /// The layout of the blocks that the `NewBlock` at `place` makes.
    pub fn block_layout(&mut self, place: Place) -> LayoutId {
        self.vm
            .model
            .layouts
            .for_block(&mut self.vm.heap, place.code, place.pc)
    }

    /// The number of parameters, if `layout` is a block's.
    pub fn block_arity(&self, layout: LayoutId) -> Option<usize> {
        self.vm.model.layouts.block_arity(layout)
    }

    /// If `code` is a block's, or was copied for a block that it is handed: the code that makes
    /// that block.
    pub fn block_maker(&self, code: &Code) -> Option<CodeRef> {
        self.vm
            .model
            .layouts
            .maker(code.variant.split_for.unwrap_or(code.receiver()))
    }

    /// The code that makes the blocks of this layout, if it is a block's.
    pub fn maker_of(&self, layout: LayoutId) -> Option<CodeRef> {
        self.vm.model.layouts.maker(layout)
    }

    /// The layout of what a constructor of `code` makes from these blueprints, unless that is an
    /// error.
    pub fn constructed_layout(
        &mut self,
        code: &Code,
        constructor: ConstructorId,
        blueprints: &[LayoutId],
    ) -> Option<LayoutId> {
        self.vm
            .model
            .layout_for(
                &mut self.vm.heap,
                code.variant.module,
                constructor,
                blueprints,
            )
            .ok()
    }

    pub fn blueprint_layout(&self, layout: LayoutId) -> LayoutId {
        self.vm.model.layouts.blueprint_of(layout)
    }

    /// The layout of the blueprint that holds the arguments of a parent's initialiser.
    pub fn blueprint_layout_for(&self, initialiser: &Code) -> LayoutId {
        self.blueprint_layout(self.vm.model.layouts.part_of(initialiser).alone)
    }

    /// The shape of a constant, if it is a type.
    pub fn shape_of_type(&self, value: Value) -> Option<ShapeId> {
        self.vm
            .model
            .shapes
            .numbered(TypeObject::of(value)?.shape())
    }

    pub fn conforms(&mut self, layout: LayoutId, shape: ShapeId) -> bool {
        self.vm.model.conforms(layout, shape)
    }

    /// The layouts that have been tested against the shape so far, each with its verdict.
    pub fn verdicts(&self, shape: ShapeId) -> impl Iterator<Item = (LayoutId, bool)> {
        self.vm.model.shapes.verdicts(shape)
    }

    /// Whether every value has the shape.
    pub fn is_universal(&self, shape: ShapeId) -> bool {
        self.vm.model.shapes.is_universal(shape)
    }

    /// Answers an `Understands` instruction of `code`.
    pub fn understands(
        &self,
        layout: LayoutId,
        code: &Code,
        constructor: Option<ConstructorId>,
        selector: SelectorId,
    ) -> bool {
        self.vm
            .model
            .understands(layout, code, constructor, selector)
    }
}

/// Facts about fields. Code that stores to a field must either check the value against the fact and
/// rely on it, or give it up.
impl Runtime<'_> {
    /// Whether the slot is a field that no code can see uninitialised.
    pub fn is_always_set(&self, layout: LayoutId, slot: usize) -> bool {
        let model = &self.vm.model;
        model.layouts.fact(layout, slot).is_some()
            && model.layouts.is_always_set(&model.modules, layout, slot)
    }

    pub fn is_module(&self, layout: LayoutId) -> bool {
        self.vm
            .model
            .layouts
            .is_module(&self.vm.model.modules, layout)
    }

    /// What the slot has held. It stays true for as long as `validity` holds.
    pub fn rely_on_fact(&mut self, layout: LayoutId, slot: usize, validity: &Rc<Validity>) -> Held {
        let Some(fact) = self.vm.model.layouts.fact(layout, slot) else {
            return Held::Anything;
        };
        if !matches!(fact.held(), Held::Nothing | Held::Anything) {
            fact.add_dependent(validity);
        }
        fact.held()
    }

    /// Lets the slot hold anything. The caller must withdraw whatever code that invalidates.
    pub fn give_up_fact(&mut self, layout: LayoutId, slot: usize) {
        if let Some(fact) = self.vm.model.layouts.fact(layout, slot) {
            self.vm.tiering.has_invalidated |= fact.widen_to(Held::Anything);
        }
    }

    /// Whether giving up facts has invalidated any code since this was last asked.
    pub fn take_has_invalidated(&mut self) -> bool {
        std::mem::take(&mut self.vm.tiering.has_invalidated)
    }
}

/// Callees.
impl Runtime<'_> {
    /// The request that the instruction makes. The primitive `attempt` requests `apply`.
    pub fn request_at(&mut self, place: Place) -> Ref<Request> {
        self.vm.model.site_request(&place.code, place.pc)
    }

    /// `arguments` are the layouts of the arguments, as far as they are known. They choose among
    /// copies of the same code, so they never affect the result.
    pub fn callee(
        &mut self,
        layout: LayoutId,
        request: Ref<Request>,
        arguments: &[LayoutId],
    ) -> Ref<Callee> {
        self.vm.model.callee(
            &mut self.vm.heap,
            layout,
            request,
            arguments.iter().copied(),
        )
    }

    pub fn own_initialiser(&mut self, layout: LayoutId) -> CodeRef {
        self.vm.model.own_initialiser(layout)
    }

    pub fn parent_initialiser(&mut self, code: &Code, parent: u32) -> CodeRef {
        self.vm.model.parent_initialiser(code, parent)
    }
}

/// Constants.
impl Runtime<'_> {
    /// Collects, so that any object that the compiler meets can be pinned.
    pub fn make_every_object_old(&mut self) {
        self.vm.collect();
    }

    /// Keeps an old object alive and in place for good, so that code can hold its address.
    pub fn pin(&mut self, value: Value) {
        self.vm.heap.pin(value);
    }

    /// The value of a constant of `code`, unless finding it would mean running Grace code or
    /// failing.
    pub fn constant(&mut self, code: &Code, id: ConstantId) -> Option<Value> {
        self.vm
            .model
            .modules
            .constant(&mut self.vm.heap, code.variant.module, id)
    }

    /// The receiver of `code`, if there can be only one: its module.
    pub fn only_receiver(&self, code: &Code) -> Option<Value> {
        let module = self.vm.module_object(code.variant.module)?;
        (module.layout() == code.receiver()).then_some(module)
    }

    /// The storage that all empty lists share.
    pub fn empty_array(&self) -> Value {
        self.vm.heap.empty_array()
    }

    /// What a slot of an object holds now.
    pub fn field(&self, object: Value, slot: usize) -> Option<Value> {
        self.vm.heap.field(object, slot)
    }

    pub fn sequence_element(&self, sequence: Value, offset: usize) -> Option<Value> {
        Array::of_sequence(sequence)?
            .elements()
            .get(offset)
            .copied()
    }

    /// The code of a string that is the one string of its character.
    pub fn shared_code(&self, string: Value) -> Option<u32> {
        let string = AnyStr::of(string)?
            .as_flat()
            .filter(|string| string.length() == 1)?;
        let code = u32::from(string.characters().get(0)?);
        ((code as usize) < SHARED_CHARACTERS).then_some(code)
    }

    /// The characters of a string, if it holds them as bytes and has fewer than `limit`.
    pub fn narrow_text(&self, string: Value, limit: usize) -> Option<Vec<u8>> {
        match AnyStr::of(string)?.as_flat()?.characters() {
            Characters::Narrow(bytes) if bytes.len() < limit => Some(bytes.to_vec()),
            _ => None,
        }
    }
}

/// Telling the machine of compiled code.
impl Runtime<'_> {
    /// # Safety
    /// `site` must be true of every frame that is suspended at `return_address`.
    pub unsafe fn register_call_site(&mut self, return_address: usize, site: NativeCallSite) {
        // SAFETY: the caller's promise is passed on.
        unsafe { self.vm.native_frames.add_call_site(return_address, site) }
    }

    pub fn note_compilation(&mut self, bytes: usize, is_loop: bool) {
        let statistics = &mut self.vm.statistics;
        statistics.compilations += 1;
        statistics.loop_compilations += u64::from(is_loop);
        statistics.code_bytes += bytes as u64;
    }

    pub fn note_compile_time(&mut self, time: Duration) {
        self.vm.statistics.compile_time += time;
    }

    pub fn note_deoptimisation(&mut self) {
        self.vm.statistics.deoptimisations += 1;
    }
}

/// Leaving compiled code for the interpreter.
impl Runtime<'_> {
    /// Runs `work` on behalf of compiled code, and gives its outcome as compiled code expects it.
    ///
    /// # Safety
    /// `frame_pointer` must be that of the stub that compiled code called, at a registered call
    /// site.
    #[inline]
    pub unsafe fn on_behalf_of(
        self,
        frame_pointer: usize,
        work: impl FnOnce(Runtime) -> Result<Value, Unwind>,
    ) -> Value {
        // SAFETY: the caller's promise is passed on.
        unsafe {
            self.vm
                .on_behalf_of(frame_pointer, |vm| work(Runtime { vm }))
        }
    }

    /// Allocates an object that compiled code had optimised away. Such objects may refer to each
    /// other, so they are filled in a second step.
    ///
    /// # Safety
    /// It must be given to [`Runtime::fill_object`] before the next safepoint.
    pub unsafe fn allocate_object(&mut self, layout: LayoutId, slot_count: usize) -> Value {
        // SAFETY: the caller promises to fill it.
        unsafe { self.vm.heap.allocate_raw(layout, slot_count) }.value()
    }

    /// # Safety
    /// `object` must come from [`Runtime::allocate_object`], and there must be a fit value for each
    /// of its slots.
    pub unsafe fn fill_object(&mut self, object: Value, values: impl Iterator<Item = Value>) {
        let object = object.as_object().expect("it has been allocated");
        for (slot, value) in values.enumerate() {
            // An exit gives a whole number as a small integer, though the field may hold doubles.
            let fact = self.vm.model.layouts.fact(object.layout(), slot);
            let value = fact
                .and_then(|fact| fact.held().admit(value))
                .unwrap_or(value);
            // SAFETY: the object is new, and the caller promises that it has these slots.
            unsafe { object.initialise(slot, value) };
        }
    }

    /// Pushes an interpreter frame. The place is the instruction to run next in the innermost
    /// frame, and the call in progress in the others, which come first. One deoptimisation must
    /// stay within [`MOST_RESUMED_FRAMES`](super::MOST_RESUMED_FRAMES) and
    /// [`MOST_RESUMED_REGISTERS`](super::MOST_RESUMED_REGISTERS).
    ///
    /// # Safety
    /// `registers` must give every live register the value that the interpreter would have there.
    pub unsafe fn resume_frame(
        &mut self,
        place: Place,
        registers: impl Iterator<Item = (u32, Value)>,
    ) {
        self.vm.push_resumed_frame(place, registers);
    }

    /// Runs the top `frame_count` frames, just pushed, until the outermost of them returns.
    pub fn finish_in_interpreter(&mut self, frame_count: usize) -> Result<Value, Unwind> {
        self.vm.finish_resumed_frames(frame_count)
    }
}
