//! The interface for Rust programs that embed Grace.

use crate::loader::{self, Loader, LoaderSettings};
use crate::machine::Failure;
use crate::machine::Machine;
use crate::session::Session;
use crate::{Engine, Value, backtrace};
use gracejit_frontend::SourceFile;
use gracejit_frontend::grace::syntax::ast::{Statement, StatementKind};
use gracejit_ir::Selector;
use gracejit_runtime::{Fault, NATIVE_STACK_BYTES, Options, Stop};
use std::cell::RefCell;
use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::{fmt, iter};

/// How to set up a [`Grace`].
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// How code is executed.
    pub engine: Engine,
    /// Keep what programs print for [`Grace::take_output`], instead of writing it to standard
    /// output.
    pub capture_output: bool,
    /// The most bytes that live objects may take. Past it, the program gets an `OutOfMemory`
    /// exception.
    pub max_heap: Option<usize>,
    /// The folders in which imports are sought, after the current one and before the built-in
    /// library.
    pub module_path: Vec<PathBuf>,
}

/// Why Grace code gave no value. The machine can still be used afterwards.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The source has faults, so none of it ran. This is the report that the command would print.
    Rejected(String),
    /// Nothing caught an exception.
    Exception {
        /// Such as `BoundsError`.
        kind: String,
        /// The exception's own message.
        message: String,
        /// Both of those, with the source line and the backtrace.
        report: String,
    },
    /// The program requested `sys.exit` with this status.
    Exit(i32),
    /// The machine could not get its memory, or could not write its output or a file.
    System(String),
}

/// A Grace machine. It belongs to the thread that made it, and shares nothing with other machines.
pub struct Grace {
    session: Session,
    captured: Captured,
    input_count: usize,
}

impl Grace {
    /// A machine with the JIT, which prints to standard output.
    pub fn new() -> Result<Self, Error> {
        Self::with(Settings::default())
    }

    /// A machine with other settings.
    pub fn with(settings: Settings) -> Result<Self, Error> {
        let Settings {
            engine,
            capture_output,
            max_heap,
            module_path,
        } = settings;
        let loader = Loader::new(Session::settings(LoaderSettings {
            module_path,
            ..LoaderSettings::default()
        }));
        let captured = Captured::default();
        let output: Box<dyn Write> = if capture_output {
            Box::new(captured.clone())
        } else {
            Box::new(io::stdout())
        };
        let mut machine = Machine::new(
            loader,
            Options {
                max_heap,
                ..Options::default()
            },
            output,
        )
        .map_err(Error::System)?;
        machine.choose(engine, Default::default());
        let mut grace = Self {
            session: Session::new(machine),
            captured,
            input_count: 0,
        };
        // This starts the library, without which there is nothing to make requests of.
        grace.enter(|session| session.evaluate(SourceFile::new("<start>", "")))?;
        Ok(grace)
    }

    /// Runs source text, and answers the value of its last statement.
    ///
    /// If it succeeds, later source can use the names that it declares, or declare them anew.
    pub fn evaluate(&mut self, source: &str) -> Result<Value, Error> {
        self.input_count += 1;
        let source = SourceFile::new(format!("<input {}>", self.input_count), source);
        self.enter(|session| session.evaluate(source))
    }

    /// Requests a public method by its canonical name, such as `size`, `+(_)` or `at(_)put(_)`.
    ///
    /// ```
    /// # use gracejit::{Grace, Value};
    /// let mut grace = Grace::new()?;
    /// let ages = grace.evaluate("dictionary.empty")?;
    /// grace.request(&ages, "at(_)put(_)", &["Ada".into(), 36.into()])?;
    /// assert_eq!(grace.request(&ages, "at(_)", &["Ada".into()])?, Value::Number(36.0));
    /// # Ok::<(), gracejit::Error>(())
    /// ```
    pub fn request(
        &mut self,
        receiver: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Result<Value, Error> {
        self.enter(|session| {
            let selector = Selector::parse(&name.replace(' ', ""));
            let vm = &mut session.machine.vm;
            let operands = match selector.arity() == arguments.len() && !selector.parts().is_empty()
            {
                true => iter::once(receiver)
                    .chain(arguments)
                    .map(|value| vm.value_for(value))
                    .collect(),
                false => Err(Fault::new(
                    "RequestError",
                    format!(
                        "`{name}` does not name a method of {} argument(s)",
                        arguments.len()
                    ),
                )),
            };
            let operands: Vec<_> = operands.map_err(|fault| {
                let unwind = vm.raise(fault);
                Failure::Stopped(vm.take_stop(unwind))
            })?;
            session
                .request(selector, &operands, false)
                .map_err(Failure::Stopped)
        })
    }

    /// Declares a method that later source can request, and that runs `function`.
    ///
    /// `header` is written as in Grace, and may be generalised. The function gets one value for
    /// each parameter. Its error is raised as an `EnvironmentException`, and so is a panic.
    ///
    /// ```
    /// # use gracejit::{Grace, Value};
    /// let mut grace = Grace::new()?;
    /// grace.register("shout(text)", |arguments| match arguments {
    ///     [Value::String(text)] => Ok(text.to_uppercase().into()),
    ///     _ => Err("shout(_) needs a string".into()),
    /// })?;
    /// assert_eq!(grace.evaluate(r#"shout "hello""#)?, "HELLO".into());
    /// # Ok::<(), gracejit::Error>(())
    /// ```
    pub fn register(
        &mut self,
        header: &str,
        function: impl FnMut(&[Value]) -> Result<Value, String> + 'static,
    ) -> Result<(), Error> {
        let declaration = |body: &str| {
            SourceFile::new(
                "<application>",
                format!("dialect \"none\"; method {header} {{ {body} }}"),
            )
        };
        let empty = loader::parse(&declaration(""))
            .map_err(|rejection| Error::Rejected(rejection.render(false)))?;
        let [
            Statement {
                kind: StatementKind::Method(method),
                ..
            },
        ] = &empty.body.statements[..]
        else {
            return Err(Error::Rejected(format!(
                "error: `{header}` is not the header of one method\n"
            )));
        };
        let index = self
            .session
            .machine
            .vm
            .add_host_function(Box::new(function));
        let arguments: String = method
            .header
            .parameters()
            .map(|parameter| format!(", {}", parameter.name.text))
            .collect();
        let source = declaration(&format!("primitive.callApplication({index}{arguments})"));
        self.enter(|session| {
            session
                .declare_privileged(source)
                .map(|()| gracejit_runtime::Value::DONE)
        })
        .map(drop)
    }

    /// What programs have printed since this was last called, if output is captured.
    ///
    /// ```
    /// # use gracejit::{Grace, Settings};
    /// let mut grace = Grace::with(Settings { capture_output: true, ..Settings::default() })?;
    /// grace.evaluate("for (1..3) do { n -> print(n) }")?;
    /// assert_eq!(grace.take_output(), "1\n2\n3\n");
    /// # Ok::<(), gracejit::Error>(())
    /// ```
    pub fn take_output(&mut self) -> String {
        String::from_utf8_lossy(&self.captured.0.take()).into_owned()
    }

    /// Runs Grace code on a stack of its own, so that deep recursion cannot overflow the caller's.
    fn enter(
        &mut self,
        work: impl FnOnce(&mut Session) -> Result<gracejit_runtime::Value, Failure>,
    ) -> Result<Value, Error> {
        let session = &mut self.session;
        let outcome = crate::machine::on_large_stack(|| {
            session.machine.vm.use_native_stack(NATIVE_STACK_BYTES);
            work(session)
        });
        match outcome {
            Ok(value) => Ok(session.machine.vm.to_host(value)),
            Err(Failure::Rejected(rejection)) => Err(Error::Rejected(rejection.render(false))),
            Err(Failure::Stopped(stop)) => Err(Error::of(stop, &session.machine.loader())),
        }
    }
}

impl Error {
    fn of(stop: Stop, loader: &Loader) -> Self {
        match stop {
            Stop::Uncaught {
                kind,
                message,
                frames,
            } => {
                let report =
                    backtrace::render(&format!("{kind}: {message}"), &frames, loader, false);
                Self::Exception {
                    kind,
                    message,
                    report,
                }
            }
            Stop::Exit(status) => Self::Exit(status),
            Stop::Interrupted(_) => Self::System("interrupted".into()),
            Stop::OutputClosed => Self::System("cannot write to standard output".into()),
            Stop::Unwritten {
                mut failures,
                after,
            } => {
                failures.extend(after.map(|stop| Self::of(*stop, loader).to_string()));
                Self::System(failures.join("\n"))
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(text) | Self::Exception { report: text, .. } | Self::System(text) => {
                f.write_str(text.trim_end())
            }
            Self::Exit(status) => write!(f, "the program exited with status {status}"),
        }
    }
}

impl std::error::Error for Error {}

#[derive(Clone, Default)]
struct Captured(Rc<RefCell<Vec<u8>>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
