//! The memory that compiled code runs from.
//!
//! Cranelift's `JITModule` owns it. It writes each function to fresh pages, links its calls of the
//! C library, flushes the instruction cache, and only then makes the pages executable and no longer
//! writable. No page is ever both, or changes once it is executable, so installing code disturbs
//! none that is running, and macOS needs no `MAP_JIT`. The thread that is to run the code calls
//! [`publish_code`](gracejit_runtime::compiler::publish_code) first.
//!
//! Invariant: code is kept while the machine exists, because an activation may still be running in
//! code that has been replaced.

use crate::fault::CompileFault;
use crate::machine_code::MachineCode;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Linkage, Module, ModuleError, ModuleReloc};
use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex, PoisonError};

const CACHE_LINE_BYTES: usize = 64;
/// Functions start this many cache lines apart, within this many lines of the top of a page.
const STAGGER_STEP: usize = 5;
const STAGGER_LINES: usize = 48;

/// Both threads install code. To change the protection of a page is slow, so the compiler's thread
/// does that for what it compiles.
#[derive(Clone)]
pub struct CodeMemory(Arc<Mutex<Pages>>);

struct Pages {
    module: ManuallyDrop<JITModule>,
    function_count: usize,
}

impl CodeMemory {
    pub fn new(isa: OwnedTargetIsa) -> Self {
        let builder = JITBuilder::with_isa(isa, cranelift_module::default_libcall_names());
        Self(Arc::new(Mutex::new(Pages {
            module: ManuallyDrop::new(JITModule::new(builder)),
            function_count: 0,
        })))
    }

    /// Answers the address of the code's first instruction.
    /// Under Linux's `perf`, the module tells that of each function by its `name`, which must be new.
    pub fn install(&self, code: &MachineCode, name: Option<&str>) -> Result<usize, CompileFault> {
        // A panic while installing leaves at worst a function that nothing calls.
        let mut pages = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        pages
            .define(code, name)
            .map_err(|error| CompileFault::Unavailable(error.to_string()))
    }
}

impl Pages {
    fn define(
        &mut self,
        code: &MachineCode,
        name: Option<&str>,
    ) -> Result<usize, Box<ModuleError>> {
        // If every function started at the top of a page, they would all compete for the same cache
        // sets.
        let padding = self.function_count * STAGGER_STEP % STAGGER_LINES * CACHE_LINE_BYTES;
        self.function_count += 1;
        let mut bytes = vec![0; padding];
        bytes.extend(&code.bytes);
        let shift = |call: &ModuleReloc| ModuleReloc {
            offset: call.offset + padding as u32,
            ..call.clone()
        };
        let library_calls: Vec<ModuleReloc> = code.library_calls.iter().map(shift).collect();

        // Our functions call each other by address, so the module needs to know no signature.
        let unknown = Signature::new(self.module.isa().default_call_conv());
        let function = match name {
            Some(name) => self
                .module
                .declare_function(name, Linkage::Local, &unknown)?,
            None => self.module.declare_anonymous_function(&unknown)?,
        };
        self.module.define_function_bytes(
            function,
            CACHE_LINE_BYTES as u64,
            &bytes,
            &library_calls,
        )?;
        self.module.finalize_definitions()?;
        Ok(self.module.get_finalized_function(function) as usize + padding)
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the module is not used again. The machine has been dropped, since it shares these
        // pages, so none of their code is running.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}
