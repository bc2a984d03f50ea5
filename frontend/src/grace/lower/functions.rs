//! Lowers methods, blocks and type declarations to functions.

use super::annotations::{parameter_depths, restrictive};
use super::variables::{Captures, Variable};
use super::{Destination, Frame, Lowerer};
use crate::grace::syntax::ast::{
    Block, Expression, ExpressionKind, Header, Method, MethodKind, Parameter, TypeDeclaration,
    TypeParameters,
};
use crate::source::Span;
use gracejit_ir::{
    Constant, FieldId, FunctionId, FunctionKind, Instruction, Operand, Register, Selector,
};

#[derive(Clone)]
pub struct LoweredBlock {
    body: FunctionId,
    matcher: Option<FunctionId>,
    captures: Vec<Variable>,
}

impl<'a> Lowerer<'a> {
    /// Lowers a function of its own, adding what it needs of the enclosing ones to `captures`.
    pub(super) fn function(
        &mut self,
        frame: Frame,
        captures: &mut Captures,
        span: Span,
        lower: impl FnOnce(&mut Self),
    ) -> FunctionId {
        let enclosing = std::mem::replace(
            &mut self.frame,
            Frame {
                captures: std::mem::take(captures),
                ..frame
            },
        );
        lower(self);
        let id = self.finish_function(span);
        *captures = std::mem::replace(&mut self.frame, enclosing).captures;
        id
    }

    pub(super) fn add_parameter(&mut self, name: &str) -> Register {
        self.frame.parameters.push(name.into());
        self.temporary()
    }

    pub(super) fn bind_parameter(&mut self, parameter: &Parameter, register: Register) {
        self.frame.registers.insert(
            Variable::Local(self.analysis.graph.declaration_of[&parameter.id]),
            register,
        );
    }

    fn register_of(&mut self, parameter: &Parameter) -> Operand {
        let variable = Variable::Local(self.analysis.graph.declaration_of[&parameter.id]);
        self.holder(variable, Destination::Anywhere, parameter.name.span)
    }

    fn declare_parameters(
        &mut self,
        parameters: impl Iterator<Item = &'a Parameter>,
    ) -> Vec<Operand> {
        let declare = |parameter: &Parameter| {
            let register = self.add_parameter(&parameter.name.text);
            self.bind_parameter(parameter, register);
            register.into()
        };
        parameters.map(declare).collect()
    }

    fn declare_type_parameters(&mut self, declared: &TypeParameters) -> Vec<Operand> {
        let declare = |parameter: &Parameter| {
            let register = self.temporary();
            self.frame.type_parameters.push(parameter.name.text.clone());
            self.bind_parameter(parameter, register);
            register.into()
        };
        declared.parameters.iter().map(declare).collect()
    }

    /// Gives a register to each flag that the method reads, and answers its index with that.
    fn declare_flags(&mut self, header: &Header) -> Vec<(u32, Register)> {
        let graph = &self.analysis.graph;
        let mut declared = Vec::new();
        for (index, &flag) in (0..).zip(&graph[graph.scope_of[&header.id]].flags) {
            if self.plan.local(flag).is_wanted_flag {
                let register = self.temporary();
                self.frame.registers.insert(Variable::Local(flag), register);
                declared.push((index, register));
            }
        }
        declared
    }

    /// For type parameters that no request can give arguments to.
    pub(super) fn bind_to_unknown(&mut self, declared: &TypeParameters) {
        let graph = &self.analysis.graph;
        let unknown = self.constant(Constant::Unknown);
        self.constant_locals.extend(
            declared
                .parameters
                .iter()
                .map(|parameter| (graph.declaration_of[&parameter.id], unknown)),
        );
    }

    fn block_frame(&self) -> Frame {
        let is_nested = self.frame.name.starts_with("block in ");
        Frame::new(
            format!(
                "{}{}",
                if is_nested { "" } else { "block in " },
                self.frame.name
            ),
            FunctionKind::Block,
        )
    }

    pub(super) fn block(
        &mut self,
        expression: &'a Expression,
        block: &'a Block,
        destination: Destination,
    ) -> Operand {
        let span = expression.span;
        if !self.blocks.contains_key(&expression.id) {
            let mut captures = Captures::default();
            let body = self.function(self.block_frame(), &mut captures, span, |lowerer| {
                lowerer.declare_parameters(block.parameters.iter());
                lowerer.block_body(expression, block, Destination::Return);
            });
            let has_patterns = block
                .parameters
                .iter()
                .any(|parameter| restrictive(&parameter.declared_type).is_some());
            let matcher = has_patterns.then(|| {
                self.function(self.block_frame(), &mut captures, span, |lowerer| {
                    lowerer.matcher(expression, block)
                })
            });
            let captures = captures.variables.into_iter().collect();
            self.blocks.insert(
                expression.id,
                LoweredBlock {
                    body,
                    matcher,
                    captures,
                },
            );
        }
        self.make_block(self.blocks[&expression.id].clone(), destination, span)
    }

    fn make_block(
        &mut self,
        LoweredBlock {
            body,
            matcher,
            captures,
        }: LoweredBlock,
        destination: Destination,
        span: Span,
    ) -> Operand {
        let mark = self.frame.code.mark();
        let captures = self.holders(&captures, span).into();
        self.produce(mark, destination, span, |to, _| Instruction::NewBlock {
            to,
            body,
            matcher,
            captures,
        })
    }

    /// Makes a block without parameters that the program did not write.
    pub(super) fn thunk(&mut self, span: Span, lower: impl FnOnce(&mut Self)) -> Operand {
        let mut captures = Captures::default();
        let body = self.function(
            Frame::new(self.frame.name.clone(), FunctionKind::Block),
            &mut captures,
            span,
            lower,
        );
        let captures = captures.variables.into_iter().collect();
        self.make_block(
            LoweredBlock {
                body,
                matcher: None,
                captures,
            },
            Destination::Anywhere,
            span,
        )
    }

    pub(super) fn block_body(
        &mut self,
        expression: &Expression,
        block: &'a Block,
        destination: Destination,
    ) {
        let scope = self.analysis.graph.scope_of[&expression.id];
        self.enter_scope(scope);
        for parameter in &block.parameters {
            let Some(pattern) = restrictive(&parameter.declared_type) else {
                continue;
            };
            let role = match &*parameter.name.text {
                "_" => "argument of a block".into(),
                name => format!("argument '{name}' of a block"),
            };
            let value = self.register_of(parameter);
            self.check(value, pattern, &role, pattern.span);
        }
        self.statements(&block.body, scope, destination, expression.span);
    }

    fn matcher(&mut self, expression: &Expression, block: &'a Block) {
        let values = self.declare_parameters(block.parameters.iter());
        self.enter_scope(self.analysis.graph.scope_of[&expression.id]);
        let failed = self.frame.code.target();
        for (parameter, value) in block.parameters.iter().zip(values) {
            if let Some(pattern) = restrictive(&parameter.declared_type) {
                self.jump_if_matches(value, pattern, false, failed);
            }
        }
        self.deliver_constant(
            Constant::Boolean(true),
            Destination::Return,
            expression.span,
        );
        self.frame.code.place(failed);
        self.deliver_constant(
            Constant::Boolean(false),
            Destination::Return,
            expression.span,
        );
    }

    /// A `once` method has a memo. Its body is a block, so that every way out passes the memo.
    pub(super) fn method(&mut self, method: &'a Method, memo: Option<FieldId>) {
        let span = method.header.span;
        let mut arguments = self.declare_parameters(method.header.parameters());
        let mut type_arguments = self.declare_type_parameters(&method.header.type_parameters);
        for (index, register) in self.declare_flags(&method.header) {
            self.frame.flags.push(index);
            arguments.push(register.into());
        }
        let Some(memo) = memo else {
            self.try_primitive(method, &arguments);
            return self.method_body(method);
        };
        // What the library answers does not depend on type arguments.
        if self.analysis.options.is_library {
            type_arguments.clear();
        }
        if method.kind == MethodKind::Method {
            return self.once_method(method, memo, arguments, &type_arguments);
        }

        // An heir needs a parent of its own, so a `once class` makes one for each.
        let as_parent = self.frame.code.target();
        let target = as_parent.label();
        self.emit(Instruction::JumpInParentMode { target }, span);
        self.once_method(method, memo, arguments, &type_arguments);
        self.frame.code.place(as_parent);
        self.method_body(method);
    }

    fn once_method(
        &mut self,
        method: &'a Method,
        memo: FieldId,
        mut arguments: Vec<Operand>,
        type_arguments: &[Operand],
    ) {
        let span = method.header.span;
        for &argument in type_arguments {
            let mark = self.frame.code.mark();
            let key = self.ask_core(
                mark,
                "memoKeyForType(_)",
                &[argument],
                Destination::Anywhere,
                span,
            );
            arguments.push(key);
        }
        let compute = |lowerer: &mut Self| {
            let mark = lowerer.frame.code.mark();
            let body = lowerer.thunk(span, |lowerer| lowerer.method_body(method));
            lowerer.ask(
                mark,
                Selector::simple("apply", 0),
                vec![body],
                Destination::Anywhere,
                span,
            )
        };
        match arguments.is_empty() {
            true => self.answer_once(memo, span, compute),
            false => self.answer_once_for(arguments, memo, span, compute),
        }
    }

    pub(super) fn has_checks(&self, header: &'a Header) -> bool {
        let mut written = header
            .parameters()
            .map(|parameter| &parameter.declared_type)
            .chain([&header.result_type]);
        written.any(|written| self.checked(written).is_some())
    }

    /// Answers the types in a method's header, for a mirror.
    pub(super) fn signature_method(&mut self, header: &'a Header) {
        self.declare_parameters(header.parameters());
        self.declare_type_parameters(&header.type_parameters);
        // A mirror makes no request, so it gives no flag.
        for (_, register) in self.declare_flags(header) {
            self.deliver_constant(
                Constant::Boolean(false),
                Destination::Register(register),
                header.span,
            );
        }
        self.enter_scope(self.analysis.graph.scope_of[&header.id]);
        self.signature_types(header);
    }

    fn try_primitive(&mut self, method: &Method, arguments: &[Operand]) {
        let annotation = method
            .annotations
            .iter()
            .find(|annotation| &*annotation.name().text == "primitive");
        let named = annotation
            .filter(|_| self.analysis.options.is_library)
            .and_then(|found| found.arguments().next());
        let Some(Expression {
            kind: ExpressionKind::String(name),
            span,
            ..
        }) = named
        else {
            return;
        };
        let mark = self.frame.code.mark();
        let fallback = self.frame.code.target();
        let to = self.temporary();
        let name = self.string(name);
        let operands = [&[Register::RECEIVER.into()], arguments].concat().into();
        let on_failure = method.body.is_some().then(|| fallback.label());
        self.emit(
            Instruction::Primitive {
                to,
                name,
                operands,
                on_failure,
            },
            *span,
        );
        self.emit(Instruction::Return { value: to.into() }, *span);
        self.frame.code.release(mark);
        self.frame.code.place(fallback);
    }

    fn method_body(&mut self, method: &'a Method) {
        let header = &method.header;
        let scope = self.analysis.graph.scope_of[&method.header.id];
        self.frame.method = Some(scope);
        if self.plan.needs_home(self.analysis, scope) {
            let to = self.temporary();
            self.emit(Instruction::NewHome { to }, header.span);
            self.frame.registers.insert(Variable::HomeOf(scope), to);
        }
        self.enter_scope(scope);
        let mut parameters = Vec::new();
        parameter_depths(&header.elements, 0, &mut parameters);
        for (parameter, depth) in parameters {
            let Some(written) = self.checked(&parameter.declared_type) else {
                continue;
            };
            let mark = self.frame.code.mark();
            let value = self.register_of(parameter);
            let role = format!(
                "argument '{}' of '{}'",
                parameter.name.text,
                header.method_name()
            );
            self.check_nested(value, depth, written, &role, parameter.name.span);
            self.frame.code.release(mark);
        }
        self.statements(
            method.body.as_deref().unwrap_or_default(),
            scope,
            Destination::Return,
            header.span,
        );
    }

    /// Puts the memo in a new register, filling it first if it is empty. If `compute` comes back
    /// here and fills it, that first value stands.
    fn memoised(
        &mut self,
        memo: FieldId,
        span: Span,
        compute: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let to = self.temporary();
        let filled = self.frame.code.target();
        let look = |lowerer: &mut Self| {
            lowerer.emit(Instruction::LoadField { to, field: memo }, span);
            lowerer.emit(
                Instruction::JumpIfInitialised {
                    value: to,
                    target: filled.label(),
                },
                span,
            );
        };
        look(self);
        let value = compute(self);
        look(self);
        self.emit(Instruction::StoreField { field: memo, value }, span);
        self.deliver(value, Destination::Register(to), span);
        self.frame.code.place(filled);
        to.into()
    }

    fn answer_once(
        &mut self,
        memo: FieldId,
        span: Span,
        compute: impl FnOnce(&mut Self) -> Operand,
    ) {
        let value = self.memoised(memo, span, compute);
        self.deliver(value, Destination::Return, span);
    }

    fn answer_once_for(
        &mut self,
        arguments: Vec<Operand>,
        memo: FieldId,
        span: Span,
        compute: impl FnOnce(&mut Self) -> Operand,
    ) {
        let table = self.memoised(memo, span, |lowerer| {
            lowerer.ask_core(
                lowerer.frame.code.mark(),
                "memoTable",
                &[],
                Destination::Anywhere,
                span,
            )
        });
        let key = match arguments[..] {
            [only] => only,
            _ => self.sequence(
                self.frame.code.mark(),
                arguments,
                Destination::Anywhere,
                span,
            ),
        };
        let ask = |lowerer: &mut Self, name, operands: &[Operand], destination| {
            lowerer.ask(
                lowerer.frame.code.mark(),
                Selector::parse(name),
                operands.into(),
                destination,
                span,
            )
        };
        let known = self.frame.code.target();
        ask(
            self,
            "containsKey(_)",
            &[table, key],
            Destination::jump_if(true, known),
        );
        let value = compute(self);
        ask(
            self,
            "at(_)put(_)",
            &[table, key, value],
            Destination::Discard,
        );
        self.deliver(value, Destination::Return, span);
        self.frame.code.place(known);
        let value = ask(self, "at(_)", &[table, key], Destination::Anywhere);
        self.deliver(value, Destination::Return, span);
    }

    /// Annotations request a type without type arguments, so that is the case that is memoised. The
    /// library's types do not depend on their arguments.
    pub(super) fn type_method(&mut self, declared: &'a TypeDeclaration, memo: FieldId) {
        let span = declared.name.span;
        let instantiated = self.frame.code.target();
        let mut parameters = self.declare_type_parameters(&declared.type_parameters);
        if self.analysis.options.is_library {
            self.bind_to_unknown(&declared.type_parameters);
            parameters.clear();
        }
        for &parameter in &parameters {
            let operands = vec![parameter, self.constant(Constant::Unknown).into()];
            self.primitive(
                self.frame.code.mark(),
                "identical",
                operands,
                Destination::jump_if(false, instantiated),
                span,
            );
        }
        self.answer_once(memo, span, |lowerer| {
            lowerer.named_type(declared, Destination::Anywhere)
        });
        if !parameters.is_empty() {
            self.frame.code.place(instantiated);
            let value = self.named_type(declared, Destination::Anywhere);
            self.deliver(value, Destination::Return, span);
        }
    }

    pub(super) fn named_type(
        &mut self,
        declared: &'a TypeDeclaration,
        destination: Destination,
    ) -> Operand {
        let span = declared.name.span;
        let mark = self.frame.code.mark();
        let definition = self.thunk(span, |lowerer| {
            // As in an annotation. Otherwise `type Node = Comparable⟦Node⟧ & ...` would request
            // itself.
            lowerer.frame.is_erasing = true;
            lowerer.expression(
                declared.value.as_ref().expect("a marker is not lowered"),
                Destination::Return,
            );
        });
        let name = self.string(&declared.name.text).into();
        let parameters = declared.type_parameters.parameters.iter();
        let parameters: Vec<_> = parameters.map(|parameter| &*parameter.name.text).collect();
        let parameters = self.string(&parameters.join(" ")).into();
        self.ask_core(
            mark,
            "typeNamed(_)parameters(_)definedBy(_)",
            &[name, parameters, definition],
            destination,
            span,
        )
    }
}
