//! Cranelift's back end: from its IR to machine code, and what the runtime must know of that code.

use crate::fault::CompileFault;
use crate::graph::NodeId;
use crate::settings::Testing;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CodegenError, CompiledCode, Context, ir};
use cranelift_module::{FuncId, ModuleReloc};
use std::ops::Range;
use target_lexicon::{Architecture, OperatingSystem, Triple};

pub struct MachineCode {
    pub bytes: Vec<u8>,
    /// Where the code calls the C library for an instruction that the processor lacks, such as
    /// `floor`.
    pub library_calls: Vec<ModuleReloc>,
    pub safepoints: Vec<Safepoint>,
    /// In the order of their offsets.
    pub marked: Vec<Marked>,
}

/// What an instruction is for. Cranelift carries it through to the machine code, as what it takes
/// for a location in the source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// The call of the safepoint with this number. These are always marked, and the rest only on
    /// request.
    Safepoint(usize),
    Node(NodeId),
    /// The code that several guards share, to call the deoptimiser.
    Exit,
}

pub struct Marked {
    pub offsets: Range<usize>,
    pub mark: Mark,
}

impl Mark {
    const FIRST_NODE: u32 = 1 << 30;
    const EXIT: u32 = 1 << 31;

    pub fn location(self) -> ir::SourceLoc {
        ir::SourceLoc::new(match self {
            Self::Safepoint(number) => number as u32,
            Self::Node(node) => Self::FIRST_NODE + node.0,
            Self::Exit => Self::EXIT,
        })
    }

    /// `safepoints` has the node of each, as lowering gave them.
    pub fn node(self, safepoints: &[Option<NodeId>]) -> Option<NodeId> {
        match self {
            Self::Safepoint(number) => safepoints[number],
            Self::Node(node) => Some(node),
            Self::Exit => None,
        }
    }

    pub fn at(location: ir::SourceLoc) -> Option<Self> {
        match location.bits() {
            number @ ..Self::FIRST_NODE => Some(Self::Safepoint(number as usize)),
            node @ ..Self::EXIT => Some(Self::Node(NodeId(node - Self::FIRST_NODE))),
            Self::EXIT => Some(Self::Exit),
            _ => None,
        }
    }
}

pub struct Safepoint {
    pub return_offset: usize,
    /// The number that lowering gave the call.
    pub number: usize,
    /// How far below the frame pointer each reference in the stack map is.
    pub root_depths: Box<[u32]>,
}

/// The host's processor, or another architecture whose code is only to be looked at.
pub fn target(
    architecture: Option<&str>,
    testing: Testing,
) -> Result<OwnedTargetIsa, CompileFault> {
    configure(architecture, testing).map_err(CompileFault::Unavailable)
}

fn configure(architecture: Option<&str>, testing: Testing) -> Result<OwnedTargetIsa, String> {
    let host = Triple::host();
    let mut builder = match architecture.map(str::parse::<Architecture>) {
        Some(Ok(architecture)) if architecture != host.architecture => isa::lookup(Triple {
            architecture,
            ..host
        })
        .map_err(|error| error.to_string()),
        Some(Err(())) => Err("there is no such architecture".into()),
        _ => cranelift_native::builder().map_err(String::from),
    }?;
    if matches!(builder.triple().architecture, Architecture::Aarch64(_)) {
        // Marks where an indirect call may land. A processor that cannot enforce that passes over
        // the marks.
        let mut features = vec!["use_bti"];
        if testing.signs_returns {
            features.extend(["sign_return_address", "sign_return_address_with_bkey"]);
        }
        for feature in features {
            builder.enable(feature).map_err(|error| error.to_string())?;
        }
    }
    let is_windows = builder.triple().operating_system == OperatingSystem::Windows;
    let switch = |is_on| if is_on { "true" } else { "false" };
    let mut flags = settings::builder();
    let chosen = [
        // Its optimiser finds little that ours has not, takes a third of the time, and sinks work
        // into loops.
        ("opt_level", "none"),
        // The collector and backtraces walk the stack by them.
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        // Windows grows a stack when the page just below it is touched, so a large frame must touch
        // each of its pages in turn.
        ("enable_probestack", switch(is_windows)),
        ("probestack_strategy", "inline"),
        ("enable_verifier", switch(testing.checked)),
    ];
    chosen
        .iter()
        .try_for_each(|(name, value)| flags.set(name, value))
        .map_err(|error| error.to_string())?;
    builder
        .finish(settings::Flags::new(flags))
        .map_err(|error| error.to_string())
}

pub fn emit(function: ir::Function, isa: &dyn TargetIsa) -> Result<MachineCode, CompileFault> {
    let mut context = Context::for_function(function);
    if let Err(error) = context.compile(isa, &mut ControlPlane::default()) {
        return Err(match error.inner {
            CodegenError::CodeTooLarge | CodegenError::ImplLimitExceeded => CompileFault::TooLarge,
            other => CompileFault::Rejected(format!("{other:?}")),
        });
    }
    let code = context.compiled_code().expect("it has just been compiled");
    let buffer = &code.buffer;
    // No relocation refers to the function itself, so any id will do for it.
    let library_call =
        |call| ModuleReloc::from_mach_reloc(call, &context.func, FuncId::from_u32(0));
    let safepoints = buffer
        .call_sites()
        .filter_map(|call| safepoint_at(code, call.ret_addr))
        .collect();
    let marked = buffer.get_srclocs_sorted().iter().filter_map(|location| {
        let offsets = location.start as usize..location.end as usize;
        Some(Marked {
            offsets,
            mark: Mark::at(location.loc)?,
        })
    });
    Ok(MachineCode {
        bytes: buffer.data().to_vec(),
        library_calls: buffer.relocs().iter().map(library_call).collect(),
        safepoints,
        marked: marked.collect(),
    })
}

/// The safepoint of the call that returns to an offset. Lowering has marked such calls.
fn safepoint_at(code: &CompiledCode, return_offset: u32) -> Option<Safepoint> {
    let locations = code.buffer.get_srclocs_sorted();
    let earlier = locations.partition_point(|location| location.end < return_offset);
    let location = locations.get(earlier)?;
    let Mark::Safepoint(number) =
        Mark::at(location.loc).filter(|_| location.start < return_offset)?
    else {
        return None;
    };

    // A call across which no reference lives has no stack map.
    let maps = code.buffer.user_stack_maps();
    let root_depths = match maps.binary_search_by_key(&return_offset, |(offset, ..)| *offset) {
        Ok(index) => {
            // The map counts up from the stack pointer, and the collector has the frame pointer.
            let (_, frame_size, map) = &maps[index];
            let depths = map.entries().map(|(_, offset)| frame_size - offset);
            depths.collect()
        }
        Err(_) => Box::default(),
    };
    Some(Safepoint {
        return_offset: return_offset as usize,
        number,
        root_depths,
    })
}
