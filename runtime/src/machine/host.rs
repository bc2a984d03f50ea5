//! What an application that embeds the machine can hold and offer: values, handles and functions.
//!
//! Invariant: no [`Value`] leaves the machine. The application gets copies of plain data, and
//! handles into a table that the collector keeps up to date.

use super::primitives::{ANY_NUMBER, Answer, Effect, Primitive};
use super::{Fault, Vm};
use crate::memory::{AnyStr, Array, Value};
use crate::model::ModuleId;
use gracejit_ir::Module;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};

/// `callApplication(index, arguments...)` runs a function of [`Vm::add_host_function`], and
/// `loadModule(text)` answers the object of the module that [`Vm::set_module_source`] makes of a
/// text. `importModule(name)` asks the function of [`Vm::set_importer`].
pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::new("callApplication", ANY_NUMBER, Effect::Control, call),
    Primitive::new("loadModule", 1, Effect::Control, load_module),
    Primitive::new("importModule", 1, Effect::Control, import_module),
];

/// A Grace value as Rust code sees it.
#[derive(Clone, Debug, PartialEq)]
pub enum HostValue {
    /// The result of a statement, such as an assignment.
    Done,
    /// `true` or `false`.
    Boolean(bool),
    /// Every Grace number is a double.
    Number(f64),
    /// A copy of a string.
    String(String),
    /// A copy of a sequence such as `[1, 2]`. When it comes from Grace, any sequence within it is
    /// an `Object`.
    Sequence(Vec<HostValue>),
    /// Anything else: an object, a block, a list. Make requests of it to learn more.
    Object(Handle),
}

/// Keeps a Grace object alive until it and its clones are dropped. It is equal only to its clones.
#[derive(Clone, Debug, PartialEq)]
pub struct Handle(Rc<Ticket>);

#[derive(Debug)]
struct Ticket {
    index: usize,
}

impl PartialEq for Ticket {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// An error becomes a Grace exception with that message.
pub type HostFunction = Box<dyn FnMut(&[HostValue]) -> Result<HostValue, String>>;

/// Compiles a text that a running program has made, or says what is wrong with it.
pub type ModuleSource = Box<dyn Fn(&str) -> Result<Module, String>>;

/// Finds the module of a name, runs it unless it has run, and answers its object.
pub type Importer = Rc<dyn Fn(&mut Vm, &str) -> Answer>;

#[derive(Default)]
pub(super) struct Host {
    /// The objects that handles name. They are roots.
    held: Vec<Value>,
    tickets: Vec<Weak<Ticket>>,
    free: Vec<usize>,
    functions: Vec<HostFunction>,
    module_source: Option<(ModuleSource, Vec<ModuleId>)>,
    importer: Option<Importer>,
}

impl Host {
    /// Lets go of the objects whose handles are gone, and gives the rest to the collector.
    pub(super) fn roots(&mut self) -> &mut [Value] {
        for (index, (value, ticket)) in self.held.iter_mut().zip(&self.tickets).enumerate() {
            if ticket.strong_count() == 0 && value.is_object() {
                *value = Value::DONE;
                self.free.push(index);
            }
        }
        &mut self.held
    }

    fn hold(&mut self, object: Value) -> Handle {
        // Without this, many requests that allocate nothing would grow the table for ever.
        if self.free.is_empty() && self.held.len() == self.held.capacity() {
            self.roots();
            if self.free.len() < self.held.len() / 2 {
                self.held.reserve(self.held.len());
            }
        }
        let index = self.free.pop().unwrap_or_else(|| {
            self.held.push(Value::DONE);
            self.tickets.push(Weak::new());
            self.held.len() - 1
        });
        let ticket = Rc::new(Ticket { index });
        self.held[index] = object;
        self.tickets[index] = Rc::downgrade(&ticket);
        Handle(ticket)
    }

    fn find(&self, Handle(ticket): &Handle) -> Option<Value> {
        self.tickets
            .get(ticket.index)
            .filter(|own| own.as_ptr() == Rc::as_ptr(ticket))
            .map(|_| self.held[ticket.index])
    }
}

impl Vm {
    /// Answers the index by which the primitive `callApplication` reaches `function`.
    pub fn add_host_function(&mut self, function: HostFunction) -> usize {
        self.host.functions.push(function);
        self.host.functions.len() - 1
    }

    /// Every module that `source` makes has these `imports`, which must have started to run by
    /// then.
    pub fn set_module_source(&mut self, source: ModuleSource, imports: Vec<ModuleId>) {
        self.host.module_source = Some((source, imports));
    }

    pub fn set_importer(&mut self, importer: Importer) {
        self.host.importer = Some(importer);
    }

    pub fn to_host(&mut self, value: Value) -> HostValue {
        match Array::of_sequence(value) {
            Some(sequence) => HostValue::Sequence(
                sequence
                    .elements()
                    .iter()
                    .map(|&each| self.element_to_host(each))
                    .collect(),
            ),
            None => self.element_to_host(value),
        }
    }

    fn element_to_host(&mut self, value: Value) -> HostValue {
        match (value.as_number(), value.as_boolean(), AnyStr::of(value)) {
            (Some(number), ..) => HostValue::Number(number),
            (_, Some(truth), _) => HostValue::Boolean(truth),
            (.., Some(string)) => HostValue::String(string.to_string()),
            _ if value.is_object() => HostValue::Object(self.host.hold(value)),
            _ => HostValue::Done,
        }
    }

    /// The result is good until the next safepoint.
    pub fn value_for(&mut self, value: &HostValue) -> Answer {
        Ok(match value {
            HostValue::Done => Value::DONE,
            HostValue::Boolean(truth) => Value::boolean(*truth),
            HostValue::Number(number) => Value::number(*number),
            HostValue::String(text) => {
                self.heap.check_string_length(text.chars().count())?;
                self.heap.new_string(text)
            }
            HostValue::Sequence(elements) => {
                let elements = elements
                    .iter()
                    .map(|each| self.value_for(each))
                    .collect::<Result<Vec<_>, _>>()?;
                self.heap.new_sequence(&elements)?
            }
            HostValue::Object(handle) => {
                let foreign = || {
                    Fault::new(
                        "ProgrammingError",
                        "this handle belongs to another Grace machine",
                    )
                };
                self.host.find(handle).ok_or_else(foreign)?
            }
        })
    }

    /// The first part of the name of each of a value's methods, and whether the method is public.
    pub fn method_words(&self, value: Value) -> Vec<(Box<str>, bool)> {
        let entries = self.model.layouts.entries(value.layout());
        entries
            .filter_map(|entry| {
                Some((
                    entry.name.prefix().into_iter().next()?.name,
                    entry.is_public,
                ))
            })
            .collect()
    }
}

fn call(vm: &mut Vm, operands: &[Value]) -> Answer {
    let index = operands
        .first()
        .and_then(|index| index.as_whole())
        .map(|index| index as usize);
    let Some(index) = index.filter(|&index| index < vm.host.functions.len()) else {
        return Err(Fault::new(
            "ProgrammingError",
            "the application has no such function",
        ));
    };
    let arguments: Vec<_> = operands[1..]
        .iter()
        .map(|&argument| vm.to_host(argument))
        .collect();
    vm.files.settle_all();
    vm.flush_or_stop()?;
    // A panic cannot unwind through compiled code.
    let outcome = catch_unwind(AssertUnwindSafe(|| vm.host.functions[index](&arguments)));
    match outcome.unwrap_or_else(|_| Err("a function of the application panicked".into())) {
        Ok(result) => vm.value_for(&result),
        Err(message) => Err(Fault::new("EnvironmentException", message)),
    }
}

fn load_module(vm: &mut Vm, operands: &[Value]) -> Answer {
    let (Some((source, imports)), Some(text)) = (&vm.host.module_source, AnyStr::of(operands[0]))
    else {
        return Err(Fault::new(
            "ProgrammingError",
            "the application cannot compile this",
        ));
    };
    let module =
        source(&text.to_string()).map_err(|message| Fault::new("ProgrammingError", message))?;
    let id = vm.add_module(module.into(), imports.clone());
    Ok(vm.run_main(id)?)
}

fn import_module(vm: &mut Vm, operands: &[Value]) -> Answer {
    let Some(name) = AnyStr::of(operands[0]) else {
        return Err(Fault::new(
            "TypeError",
            "the name of a module must be a string",
        ));
    };
    let Some(importer) = vm.host.importer.clone() else {
        return Err(Fault::programming_error(
            "the application cannot import modules",
        ));
    };
    importer(vm, &name.to_string())
}

macro_rules! conversions {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for HostValue {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

conversions!(bool => Boolean, f64 => Number, i32 => Number, &str => String, String => String, Vec<HostValue> => Sequence);
