//! The elements of arrays and of lists' storage, which are 8, 4 or 1 bytes each.

use super::memory::{Place, slot_offset};
use super::{Lowering, TRUSTED};
use crate::graph::{Elements, NodeId};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::list::{ELEMENTS, LENGTH, STORAGE};
use gracejit_runtime::compiler::{ElementKind, primitives};

/// An array, and an offset in two parts. The constant one becomes part of the address, where it
/// costs nothing.
#[derive(Clone, Copy)]
pub(super) struct Element {
    array: ir::Value,
    index: ir::Value,
    displacement: i32,
}

impl Lowering<'_> {
    /// The element that a node's first two arguments name. `arguments` are their values.
    pub(super) fn element(&mut self, id: NodeId, arguments: &[ir::Value]) -> Element {
        let sum = self.graph.as_sum(self.graph[id].arguments[1]);
        let short_sum = sum.filter(|sum| i16::try_from(sum.amount).is_ok());
        Element {
            array: arguments[0],
            index: short_sum.map_or(arguments[1], |sum| self.value_of(sum.base)),
            displacement: short_sum.map_or(0, |sum| sum.amount as i32),
        }
    }

    pub(super) fn place_of_element(&mut self, kind: ElementKind, element: Element) -> Place {
        let size = kind.element_bytes();
        let bytes = match size {
            1 => element.index,
            _ => self
                .ins()
                .ishl_imm_u(element.index, i64::from(size.ilog2())),
        };
        Place {
            base: self.ins().iadd(element.array, bytes),
            offset: slot_offset(ELEMENTS) as i32 + element.displacement * size as i32,
        }
    }

    pub(super) fn load_element(&mut self, elements: Elements, element: Element) -> ir::Value {
        use ElementKind::*;
        match elements {
            Elements::OfSequence => self.load_unboxed(Values, element),
            Elements::Of(kind) => self.load_unboxed(kind, element),
            Elements::Numbers => {
                self.load_by_kind(&[Doubles, Ints], element, types::F64, Self::as_float)
            }
            Elements::Any => self.load_by_kind(
                &[Values, Ints, Doubles, Booleans],
                element,
                types::I64,
                Self::as_value,
            ),
        }
    }

    fn load_unboxed(&mut self, kind: ElementKind, element: Element) -> ir::Value {
        let Place { base, offset } = self.place_of_element(kind, element);
        match kind {
            ElementKind::Values => self.ins().load(types::I64, TRUSTED, base, offset),
            ElementKind::Doubles => self.ins().load(types::F64, TRUSTED, base, offset),
            ElementKind::Ints => self.ins().sload32(TRUSTED, base, offset),
            ElementKind::Bytes => self.ins().uload8(types::I64, TRUSTED, base, offset),
            ElementKind::Booleans => self.ins().load(types::I8, TRUSTED, base, offset),
        }
    }

    /// Tests for each of the kinds but the last, and has `convert` give their elements one form.
    fn load_by_kind(
        &mut self,
        kinds: &[ElementKind],
        element: Element,
        ty: ir::Type,
        convert: fn(&mut Self, ElementKind, ir::Value) -> ir::Value,
    ) -> ir::Value {
        let done = self.new_block();
        let result = self.builder.append_block_param(done, ty);
        let layout = self.layout_in_header(element.array);
        for (index, &kind) in kinds.iter().enumerate() {
            let otherwise = (index + 1 < kinds.len()).then(|| {
                let has_kind = self.is_kind(layout, kind);
                let if_so = self.new_block();
                self.branch_to(if_so, has_kind, true)
            });
            let unboxed = self.load_unboxed(kind, element);
            let converted = convert(self, kind, unboxed);
            self.jump(done, &[converted]);
            if let Some(otherwise) = otherwise {
                // Only the first kind is in the main line of the code.
                self.builder.set_cold_block(otherwise);
                self.enter(otherwise);
            }
        }
        self.enter(done);
        result
    }

    fn as_float(&mut self, kind: ElementKind, unboxed: ir::Value) -> ir::Value {
        match kind {
            ElementKind::Doubles => unboxed,
            _ => self.word_to_float(unboxed),
        }
    }

    fn as_value(&mut self, kind: ElementKind, unboxed: ir::Value) -> ir::Value {
        match kind {
            ElementKind::Doubles => self.box_float(unboxed),
            ElementKind::Booleans => self.box_bit(unboxed),
            _ => unboxed,
        }
    }

    /// `arguments` are the array, the offset and the element.
    pub(super) fn store_element(&mut self, id: NodeId, kind: ElementKind, arguments: &[ir::Value]) {
        let element = self.element(id, arguments);
        let place @ Place { base, offset } = self.place_of_element(kind, element);
        let stored = arguments[2];
        match kind {
            ElementKind::Values => self.store_reference(id, place, arguments),
            ElementKind::Doubles | ElementKind::Booleans => {
                self.ins().store(TRUSTED, stored, base, offset);
            }
            ElementKind::Ints => _ = self.ins().istore32(TRUSTED, stored, base, offset),
            ElementKind::Bytes => _ = self.ins().istore8(TRUSTED, stored, base, offset),
        }
    }

    /// Storage that has no elements passes for any kind, since none will be read or written.
    pub(super) fn guard_elements(&mut self, id: NodeId, elements: Elements, storage: ir::Value) {
        let layout = self.layout_in_header(storage);
        let has_kind = match elements {
            Elements::Of(kind) => self.is_kind(layout, kind),
            _ => {
                let has_doubles = self.is_kind(layout, ElementKind::Doubles);
                let has_ints = self.is_kind(layout, ElementKind::Ints);
                self.ins().bor(has_doubles, has_ints)
            }
        };
        self.rarely(has_kind, false, |this| {
            let length = this.load_word(storage, slot_offset(LENGTH));
            this.exit_if(id, length);
        });
    }

    pub(super) fn widen(&mut self, id: NodeId, kind: ElementKind, list: ir::Value) {
        let storage = self.load_word(list, slot_offset(STORAGE));
        let layout = self.layout_in_header(storage);
        let has_kind = self.is_kind(layout, kind);
        self.nursery_top = None;
        self.rarely(has_kind, false, |this| {
            // As a condition, the length of an empty list's storage is false.
            let length = this.load_word(storage, slot_offset(LENGTH));
            this.rarely(length, true, |this| {
                let primitive = std::ptr::from_ref(primitives::widening_to(kind));
                let result = this.call_primitive(primitive.addr(), &[list]);
                this.exit_if_failed(id, result, false);
            });
        });
    }

    fn layout_in_header(&mut self, object: ir::Value) -> ir::Value {
        self.ins().load(types::I32, TRUSTED, object, 0)
    }

    fn is_kind(&mut self, layout: ir::Value, kind: ElementKind) -> ir::Value {
        self.compare(layout, IntCC::Equal, kind.layout().0.into())
    }
}
