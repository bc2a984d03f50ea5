//! Cranelift's back end, and the memory that its output runs from.

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, ir};
use memmap2::{Mmap, MmapMut};
use target_lexicon::{Architecture, Triple};

pub struct MachineCode {
    pub bytes: Vec<u8>,
    pub safepoints: Vec<Safepoint>,
    /// Empty unless it was asked for.
    pub assembly: String,
}

pub struct Safepoint {
    pub return_offset: usize,
    /// The source location that lowering gave the call.
    pub number: usize,
    /// How far below the frame pointer each reference in the stack map is.
    pub root_depths: Box<[u32]>,
}

/// The host's processor, or another architecture whose code is only to be looked at.
pub fn target(architecture: Option<&str>) -> Result<OwnedTargetIsa, String> {
    let host = Triple::host();
    let builder = match architecture.map(str::parse::<Architecture>) {
        Some(Ok(architecture)) if architecture != host.architecture => {
            isa::lookup(Triple { architecture, ..host }).map_err(|error| error.to_string())
        }
        Some(Err(())) => Err("there is no such architecture".into()),
        _ => cranelift_native::builder().map_err(String::from),
    }?;
    let mut flags = settings::builder();
    let chosen = [
        // Its optimiser finds little that ours has not, takes a third of the time, and sinks work into loops.
        ("opt_level", "none"),
        // The collector and backtraces walk the stack by them.
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
    ];
    chosen.iter().try_for_each(|(name, value)| flags.set(name, value)).map_err(|error| error.to_string())?;
    builder.finish(settings::Flags::new(flags)).map_err(|error| error.to_string())
}

pub fn emit(function: ir::Function, isa: &dyn TargetIsa, with_assembly: bool) -> Result<MachineCode, String> {
    let mut context = Context::for_function(function);
    context.set_disasm(with_assembly);
    let code =
        context.compile(isa, &mut ControlPlane::default()).map_err(|error| format!("{:?}", error.inner))?;
    let buffer = &code.buffer;
    let (locations, maps) = (buffer.get_srclocs_sorted(), buffer.user_stack_maps());
    let safepoint = |return_offset: u32| {
        let location = locations.get(locations.partition_point(|location| location.end < return_offset))?;
        let map =
            maps.binary_search_by_key(&return_offset, |(offset, ..)| *offset).ok().map(|index| &maps[index]);
        let depths = map
            .into_iter()
            .flat_map(|(_, frame_size, map)| map.entries().map(move |(_, offset)| frame_size - offset));
        (location.start < return_offset && !location.loc.is_default()).then(|| Safepoint {
            return_offset: return_offset as usize,
            number: location.loc.bits() as usize,
            root_depths: depths.collect(),
        })
    };
    if !buffer.relocs().is_empty() && !with_assembly {
        return Err("the processor lacks an instruction that the code needs".into());
    }
    let safepoints = buffer.call_sites().filter_map(|call| safepoint(call.ret_addr)).collect();
    Ok(MachineCode {
        bytes: buffer.data().to_vec(),
        safepoints,
        assembly: code.vcode.clone().unwrap_or_default(),
    })
}

/// Each function has pages of its own, which are written, and only then made executable. They are
/// kept while the machine exists, because an activation may still be running in replaced code.
#[derive(Default)]
pub struct CodeMemory {
    mappings: Vec<Mmap>,
}

impl CodeMemory {
    pub fn install(&mut self, bytes: &[u8]) -> Result<usize, String> {
        // Starting every function at the top of a page would make them all compete for the same cache sets.
        let start = self.mappings.len() * 5 % 48 * 64;
        let mut pages = MmapMut::map_anon(start + bytes.len()).map_err(|error| error.to_string())?;
        pages[start..].copy_from_slice(bytes);
        flush_instruction_cache(&pages[start..]);
        self.mappings.push(pages.make_exec().map_err(|error| error.to_string())?);
        Ok(self.mappings[self.mappings.len() - 1].as_ptr() as usize + start)
    }
}

#[cfg(target_arch = "aarch64")]
fn flush_instruction_cache(code: &[u8]) {
    unsafe extern "C" {
        fn __clear_cache(start: *const u8, end: *const u8);
    }
    // SAFETY: the range is mapped, and the C runtime's routine only flushes caches.
    unsafe { __clear_cache(code.as_ptr(), code.as_ptr_range().end) }
}

#[cfg(not(target_arch = "aarch64"))]
fn flush_instruction_cache(_: &[u8]) {}
