//! Emits single instructions, and gathers functions into a module.

use super::{Count, Frame, Lowerer, Value, VariableId};
use crate::emitter::{Code, Emitter, Target};
use crate::libretto::SUPPORT;
use crate::libretto::program::ClassId;
use cranelift_entity::EntityRef;
use gracejit_ir::{
    Constant, ConstantId, Constructor, ConstructorId, Function, FunctionId, FunctionKind,
    Instruction, Member, MemberBody, MethodName, Module, Operand, Position, Register, Selector,
    SelectorId, Usage,
};

/// Where several branches meet, each with a value.
pub struct Join {
    register: Register,
    end: Target,
    known: Option<(Count, ClassId)>,
}

pub fn member(name: &str, arity: usize, body: MemberBody) -> Member {
    let name = MethodName::Linear(Selector::simple(name, arity));
    Member {
        name,
        is_public: true,
        is_override: false,
        is_required: body == MemberBody::Required,
        is_yielding: false,
        is_extension: false,
        is_type: false,
        position: Position::default(),
        body,
        signature: None,
    }
}

impl Lowerer<'_> {
    pub(super) fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a function is being lowered")
    }

    pub(super) fn code(&mut self) -> &mut Emitter {
        &mut self.frame().code
    }

    pub(super) fn emit(&mut self, instruction: Instruction) {
        let span = self.span;
        self.code().emit(instruction, span);
    }

    /// Emits an instruction whose result goes to a new temporary.
    pub(super) fn produce(
        &mut self,
        instruction: impl FnOnce(Register) -> Instruction,
    ) -> Register {
        let to = self.code().temporary();
        self.emit(instruction(to));
        to
    }

    pub(super) fn copy(&mut self, from: Operand) -> Register {
        self.produce(|to| Instruction::Move { to, from })
    }

    pub(super) fn set(&mut self, to: Register, from: impl Into<Operand>) {
        self.emit(Instruction::Move {
            to,
            from: from.into(),
        });
    }

    pub(super) fn in_register(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Register(register) => register,
            constant => self.copy(constant),
        }
    }

    /// Releases the temporaries that `work` uses, except for its result.
    pub(super) fn tidily(&mut self, work: impl FnOnce(&mut Self) -> Value) -> Value {
        let mark = self.code().mark();
        let value = work(self);
        let span = self.span;
        Value {
            operand: self.code().keep(mark, value.operand, span),
            ..value
        }
    }

    fn constant_id(&mut self, constant: Constant) -> ConstantId {
        *self
            .constant_ids
            .entry(format!("{constant:?}"))
            .or_insert_with(|| self.constants.push(constant))
    }

    pub(super) fn constant(&mut self, constant: Constant) -> Operand {
        self.constant_id(constant).into()
    }

    pub(super) fn number(&mut self, number: impl Into<f64>) -> Operand {
        self.constant(Constant::Number(number.into()))
    }

    pub(super) fn text(&mut self, text: &str) -> Operand {
        self.constant(Constant::String(text.into()))
    }

    pub(super) fn empty(&mut self) -> Value {
        Value::optional(self.constant(Constant::Boolean(false)), ClassId::ANY)
    }

    pub(super) fn primitive(&mut self, name: &str, operands: &[Operand]) -> Operand {
        let name = self.constant_id(Constant::String(name.into()));
        let operands = operands.into();
        self.produce(|to| Instruction::Primitive {
            to,
            name,
            operands,
            on_failure: None,
        })
        .into()
    }

    pub(super) fn request(
        &mut self,
        receiver: Operand,
        name: &str,
        arguments: &[Operand],
    ) -> Operand {
        let selector = SelectorId::new(
            self.selectors
                .insert_full(Selector::simple(name, arguments.len()))
                .0,
        );
        let operands = [&[receiver], arguments].concat().into();
        let usage = Usage::Value;
        let request = |to| Instruction::Request {
            to,
            selector,
            operands,
            type_arguments: 0,
            inside: false,
            usage,
        };
        self.produce(request).into()
    }

    /// Requests a method of the support module.
    pub(super) fn support(&mut self, name: &str, arguments: &[Operand]) -> Operand {
        let module = self.constant(Constant::Import(0));
        self.request(module, name, arguments)
    }

    /// Requests the method that one of the program's definitions became.
    pub(super) fn defined(&mut self, symbol: &str, arguments: &[Operand]) -> Operand {
        let module = self.constant(self.definitions.clone());
        self.request(module, symbol, arguments)
    }

    /// Requests a hidden method, which `body` makes the first time.
    pub(super) fn helper(
        &mut self,
        symbol: String,
        arguments: &[Operand],
        body: impl FnOnce(&mut Self, &[Operand]) -> Operand,
    ) -> Operand {
        if self.helpers.insert(symbol.clone()) {
            self.method(&symbol, None, arguments.len(), body);
        }
        let module = self.constant(Constant::ThisModule);
        self.request(module, &symbol, arguments)
    }

    /// Raises an error of a kind that the core library knows.
    pub(super) fn fail(&mut self, kind: &str, message: &str) -> Value {
        let arguments = [self.text(kind), self.text(message)];
        Value::any(self.support("fail", &arguments))
    }

    pub(super) fn new_sequence(&mut self, elements: &[Operand]) -> Operand {
        self.produce(|to| Instruction::NewSequence {
            to,
            elements: elements.into(),
        })
        .into()
    }

    pub(super) fn target(&mut self) -> Target {
        self.code().target()
    }

    pub(super) fn place(&mut self, target: Target) {
        self.code().place(target);
    }

    pub(super) fn jump(&mut self, target: Target) {
        self.emit(Instruction::Jump {
            target: target.label(),
        });
    }

    /// `condition` is one of Grace's Booleans.
    pub(super) fn jump_if(&mut self, condition: Operand, when: bool, target: Target) {
        let condition = self.in_register(condition);
        self.emit(Instruction::Branch {
            condition,
            when,
            target: target.label(),
        });
    }

    /// Jumps if a primitive answers `when`.
    pub(super) fn jump_by(
        &mut self,
        primitive: &str,
        operands: &[Operand],
        when: bool,
        target: Target,
    ) {
        let mark = self.code().mark();
        let condition = self.primitive(primitive, operands);
        self.jump_if(condition, when, target);
        self.code().release(mark);
    }

    /// Jumps if the truth of `value`, which is whether it has an element, is `when`.
    pub(super) fn jump_on(&mut self, value: Value, when: bool, target: Target) {
        match value.count {
            Count::One if when => self.jump(target),
            Count::One => {}
            Count::AtMostOne if value.class == ClassId::BOOLEAN => {
                self.jump_if(value.operand, when, target)
            }
            _ => {
                let empty = self.empty().operand;
                self.jump_by("identical", &[value.operand, empty], !when, target);
            }
        }
    }

    pub(super) fn join(&mut self) -> Join {
        Join {
            register: self.code().temporary(),
            end: self.target(),
            known: None,
        }
    }

    pub(super) fn arrive(&mut self, join: &mut Join, value: Value) {
        self.arrive_last(join, value);
        self.jump(join.end);
    }

    fn arrive_last(&mut self, join: &mut Join, value: Value) {
        self.set(join.register, value.operand);
        let (count, class) = join.known.unwrap_or((value.count, value.class));
        let count = if count > value.count {
            count
        } else {
            value.count
        };
        join.known = Some((
            count,
            if class == value.class {
                class
            } else {
                ClassId::ANY
            },
        ));
    }

    /// Ends a join with the branch that gives `last`.
    pub(super) fn meet(&mut self, mut join: Join, last: Value) -> Value {
        self.arrive_last(&mut join, last);
        self.place(join.end);
        let (count, class) = join.known.expect("a branch has arrived");
        Value {
            operand: join.register.into(),
            count,
            class,
        }
    }

    /// The value of `usual`, or of `unusual` if `tests` jump. The usual branch comes last, to end
    /// with no jump.
    pub(super) fn usually(
        &mut self,
        mut join: Join,
        tests: impl FnOnce(&mut Self, Target),
        usual: impl FnOnce(&mut Self) -> Value,
        unusual: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let passed = self.target();
        let failed = self.target();
        let mark = self.code().mark();
        tests(self, failed);
        self.jump(passed);
        self.place(failed);
        let value = unusual(self);
        self.arrive(&mut join, value);
        self.code().release(mark);
        self.place(passed);
        let value = usual(self);
        self.meet(join, value)
    }

    /// Lowers a function that returns what `body` gives. It is hidden from backtraces unless it has
    /// a `name`.
    pub(super) fn function(
        &mut self,
        kind: FunctionKind,
        name: Option<&str>,
        arity: usize,
        body: impl FnOnce(&mut Self, &[Operand]) -> Operand,
    ) -> (FunctionId, Vec<VariableId>) {
        self.frames.push(Frame {
            name: name.unwrap_or("support code").into(),
            is_hidden: name.is_none(),
            ..Frame::default()
        });
        let inputs: Vec<Operand> = (0..arity).map(|_| self.code().temporary().into()).collect();
        let value = self.scoped(|this| body(this, &inputs));
        self.emit(Instruction::Return { value });

        let Frame {
            name,
            mut code,
            captures,
            underscored,
            is_hidden,
        } = self.frames.pop().expect("just pushed");
        let underscored = underscored.map_or(0, |names| names.len());
        code.insert_late_parameters(1 + arity as u32, underscored as u32);
        let Code {
            mut instructions,
            mut spans,
            register_count,
        } = code.finish();
        super::tidy::tidy(&mut instructions, &mut spans, register_count);
        let package = &self.program.packages[self.scope.package];
        let has_no_file = is_hidden || self.definitions != Constant::ThisModule;
        let position = |span| {
            let place = (!has_no_file).then(|| package.source.position(span));
            place.map_or(Position::default(), |it| Position {
                line: it.line + package.lines_before,
                ..it
            })
        };
        let function = self.functions.push(Function {
            name,
            kind,
            position: position(self.span),
            parameters: (1..=arity + underscored)
                .map(|index| format!("input{index}").into())
                .collect(),
            type_parameters: Vec::new(),
            flags: Vec::new(),
            register_count,
            instructions,
            positions: spans.into_iter().map(position).collect(),
        });
        (function, captures.into_iter().collect())
    }

    /// Adds a method to the module.
    pub(super) fn method(
        &mut self,
        symbol: &str,
        name: Option<&str>,
        arity: usize,
        body: impl FnOnce(&mut Self, &[Operand]) -> Operand,
    ) {
        let (function, _) = self.function(FunctionKind::Method, name, arity, body);
        if name.is_none() {
            self.functions[function].name = symbol.into();
        }
        self.members
            .push(member(symbol, arity, MemberBody::Method(function)));
    }

    pub(super) fn add_constructor(
        &mut self,
        description: &str,
        fields: Vec<gracejit_ir::Field>,
        members: Vec<Member>,
        initialiser: FunctionId,
    ) -> ConstructorId {
        self.constructors.push(Constructor {
            description: description.into(),
            position: Position::default(),
            is_trait: false,
            is_yielding: false,
            parents: Vec::new(),
            conflicts: Default::default(),
            objections: Vec::new(),
            capture_count: 0,
            fields,
            members,
            initialiser,
        })
    }

    pub(super) fn construct(&mut self, constructor: ConstructorId) -> Operand {
        let usage = Usage::Value;
        self.produce(|to| Instruction::Construct {
            to,
            constructor,
            operands: Box::default(),
            usage,
        })
        .into()
    }

    /// `start` initialises the module's object.
    pub(super) fn finish(mut self, name: &str, path: &str, start: FunctionId) -> Module {
        let memos = std::mem::take(&mut self.memos);
        let members = std::mem::take(&mut self.members);
        let body = self.add_constructor("the program", memos, members, start);
        let (main, _) = self.function(FunctionKind::Main, None, 0, |this, _| this.construct(body));
        let program = (self.definitions != Constant::ThisModule).then(|| "program".into());
        Module {
            files: Vec::new(),
            name: name.into(),
            path: path.into(),
            is_library: false,
            imports: [SUPPORT.into()].into_iter().chain(program).collect(),
            constants: self.constants.into(),
            selectors: self.selectors.into_iter().collect(),
            functions: Vec::from(self.functions).into(),
            constructors: self.constructors.into(),
            main,
            body,
        }
    }
}
