//! What a running program consists of: modules, layouts, code, and what each request leads to.
//!
//! This floor runs nothing. It knows neither the machine, nor the interpreter's ops, nor what any
//! primitive does.
//!
//! Invariant: nothing here is removed or moved while the model exists, and a layout never changes
//! its methods or its slots. So an id or a [`Ref`] stays good, and whatever was looked up can be
//! cached for ever.

#![deny(unsafe_code)]

mod code;
mod dispatch;
mod facts;
mod frameless;
mod layouts;
mod modules;
mod prologue;
#[allow(unsafe_code)]
mod refs;
mod shapes;
pub mod verdicts;

pub use code::{
    Callee, CalleeCache, Code, CodeRef, Entries, HomeSite, Location, LoopEntry, NativeCall, OpRoom,
    OpSlot, PrimitiveId, Receiver, Request, RequestKey, SMALLEST_FRAME, Seen, Site, Source, Tally,
    Target, Variant,
};
pub use dispatch::PrimitiveFinder;
pub use facts::{Fact, Held, Validity};
pub use layouts::{Definition, Layouts};
pub use modules::{ModuleId, Modules};
pub use refs::Ref;
pub use shapes::{ShapeId, Shapes};

use crate::memory::{Heap, LayoutId};
use cranelift_entity::EntityRef;
use dispatch::Dispatch;
use gracejit_ir::{ConstructorId, FieldId, FieldKind, Instruction, Selector, SelectorId};
use verdicts::VerdictTable;

pub struct Model {
    pub modules: Modules,
    pub layouts: Layouts,
    pub shapes: Shapes,
    pub verdicts: VerdictTable,
    dispatch: Dispatch,
}

/// These answer the questions that need several of the tables at once.
impl Model {
    pub fn new(heap: &mut Heap, find_primitive: PrimitiveFinder) -> Self {
        Self {
            modules: Modules::default(),
            layouts: Layouts::new(heap),
            shapes: Shapes::default(),
            verdicts: VerdictTable::default(),
            dispatch: Dispatch::new(find_primitive),
        }
    }

    /// Sets how often code that is made from now on is called before it counts as hot.
    pub fn set_hot_calls(&mut self, calls: i32) {
        self.dispatch.hot_calls = calls;
    }

    pub fn request(&mut self, key: RequestKey) -> Ref<Request> {
        self.dispatch.request(key)
    }

    pub fn plain_request(&mut self, selector: Selector, inside: bool) -> Ref<Request> {
        self.request(RequestKey {
            selector,
            type_arguments: 0,
            inside,
            parent_mode: false,
        })
    }

    /// The request that the instruction at `pc` makes. The primitive `attempt` requests `apply`.
    pub fn site_request(&mut self, code: &Code, pc: usize) -> Ref<Request> {
        code.site(pc).request_or(|| match code.instructions()[pc] {
            Instruction::Request {
                selector,
                type_arguments,
                inside,
                usage,
                ..
            } => self.request(RequestKey {
                selector: code.module.selectors[selector.index()].clone(),
                type_arguments,
                inside,
                parent_mode: code.yields_blueprint(usage),
            }),
            _ => self.plain_request(Selector::simple("apply", 0), false),
        })
    }

    /// What `request` does for a receiver of this layout. `arguments` are the layouts of the
    /// arguments, as far as they are known. They choose among copies of the same code, so they
    /// never affect the result.
    pub fn callee(
        &mut self,
        heap: &mut Heap,
        layout: LayoutId,
        request: Ref<Request>,
        arguments: impl IntoIterator<Item = LayoutId>,
    ) -> Ref<Callee> {
        self.dispatch.callee(
            heap,
            &mut self.modules,
            &self.layouts,
            layout,
            request,
            arguments,
        )
    }

    /// The callee for a site that sees many layouts, which is then in the request's own cache.
    pub fn cached_callee(
        &mut self,
        heap: &mut Heap,
        layout: LayoutId,
        request: Ref<Request>,
    ) -> Ref<Callee> {
        request.cached(layout).unwrap_or_else(|| {
            let callee = self.callee(heap, layout, request, []);
            request.remember(layout, callee);
            callee
        })
    }

    /// The copy of a function that needs no prologue.
    pub fn code(&mut self, variant: Variant) -> CodeRef {
        self.dispatch
            .code(&self.modules, &self.layouts, variant, None)
    }

    /// The code whose [`Code::id`] this is.
    pub fn code_with_id(&self, id: usize) -> Option<CodeRef> {
        self.dispatch.code_with_id(id)
    }

    /// How many requests have met more layouts than a site keeps.
    pub fn megamorphic_site_count(&self) -> usize {
        let sites = self
            .dispatch
            .all_code()
            .iter()
            .flat_map(|code| code.sites());
        sites.filter(|site| site.is_megamorphic()).count()
    }

    pub fn all_code(&self) -> &[CodeRef] {
        self.dispatch.all_code()
    }

    /// The initialiser that runs first for a new object, and starts those of its parents.
    pub fn own_initialiser(&mut self, layout: LayoutId) -> CodeRef {
        self.initialiser(layout, self.layouts[layout].parts.len() as u32 - 1)
    }

    /// The initialiser of one of the parents of the constructor whose initialiser `code` is.
    pub fn parent_initialiser(&mut self, code: &Code, parent: u32) -> CodeRef {
        let part = self.layouts.part_of(code).parents[parent as usize];
        self.initialiser(code.receiver(), part)
    }

    fn initialiser(&mut self, layout: LayoutId, part: u32) -> CodeRef {
        let share = &self.layouts[layout].parts[part as usize];
        let function = share.constructor_in(&self.modules).initialiser;
        self.code(Variant::plain(share.module, function, layout, part))
    }

    /// The layout of the objects that `constructor` makes with parents from these blueprints. The
    /// error says why it can make none.
    pub fn layout_for(
        &mut self,
        heap: &mut Heap,
        module: ModuleId,
        constructor: ConstructorId,
        blueprints: &[LayoutId],
    ) -> Result<LayoutId, String> {
        self.layouts
            .for_constructor(heap, &self.modules, module, constructor, blueprints)
    }

    /// Where a field that `code` names lies in its receiver.
    pub fn field_slot(&self, code: &Code, field: FieldId) -> u32 {
        self.layouts.part_of(code).slots[field.index()]
    }

    pub fn field_kind(&self, code: &Code, field: FieldId) -> FieldKind {
        self.layouts
            .part_of(code)
            .constructor_in(&self.modules)
            .fields[field.index()]
        .kind
    }

    /// Answers an `Understands` instruction of `code`.
    pub fn understands(
        &self,
        layout: LayoutId,
        code: &Code,
        constructor: Option<ConstructorId>,
        selector: SelectorId,
    ) -> bool {
        // An heir cannot change what a name means, so only the constructor and its ancestors count.
        let mut parts = self.layouts[layout].parts.iter().rev();
        let part = parts.find(|part| {
            part.module == code.variant.module && Some(part.constructor) == constructor
        });
        let without_heirs = part.map_or(layout, |part| part.alone);
        self.layouts
            .has_firm_method(without_heirs, &code.module.selectors[selector.index()])
    }

    #[inline]
    pub fn conforms(&mut self, layout: LayoutId, shape: ShapeId) -> bool {
        self.shapes.admits(&self.layouts, shape, layout)
    }
}
