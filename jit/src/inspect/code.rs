//! Cranelift's input and output as lines of text, each with the node that it was made of.

use super::disassembly::disassemble;
use crate::fault::CompileFault;
use crate::graph::{Graph, NodeId};
use crate::lower::{UnitAddresses, lower};
use crate::machine_code::{Mark, emit};
use crate::stubs::Addresses;
use cranelift_codegen::ir::SourceLoc;
use cranelift_codegen::isa::TargetIsa;

pub struct CodeLine {
    /// That of a machine instruction.
    pub offset: Option<usize>,
    pub text: String,
    pub node: Option<u32>,
    /// It is in the code that saves values for the deoptimiser.
    pub is_exit: bool,
}

pub(super) struct Code {
    pub clif: Vec<CodeLine>,
    pub assembly: Vec<CodeLine>,
}

pub(super) fn of(
    graph: &mut Graph,
    isa: &dyn TargetIsa,
    addresses: &Addresses,
    unit: UnitAddresses,
) -> Result<Code, CompileFault> {
    // This is the code of an ordinary run, without what a profile adds. Marks change no code.
    let mut addresses = addresses.clone();
    addresses.machine.leaf_call = None;
    let unit = UnitAddresses {
        marked_as: Some(0),
        ..unit
    };
    let lowered = lower(graph, isa, &addresses, unit);

    let line = |offset, text, mark: Option<Mark>| {
        let node = mark.and_then(|mark| mark.node(&lowered.safepoints));
        CodeLine {
            offset,
            text,
            node: node.map(|NodeId(node)| node),
            is_exit: mark.is_some() && node.is_none(),
        }
    };
    let clif = lowered.function.display().to_string();
    let clif = clif.lines().map(|text| match split_mark(text) {
        Some((mark, text)) => line(None, format!("    {text}"), Some(mark)),
        None if text.trim_start().starts_with("block") => {
            line(None, text.trim_start().into(), None)
        }
        None if text.starts_with(' ') => line(None, format!("    {}", text.trim_start()), None),
        None => line(None, text.into(), None),
    });
    let clif = clif.collect();

    let code = emit(lowered.function, isa)?;
    let instructions = disassemble(&code, isa.triple().architecture).into_iter();
    let assembly = instructions
        .map(|it| line(it.offset, it.text, it.mark))
        .collect();
    Ok(Code { clif, assembly })
}

/// Cranelift prints a source location before its instruction, as in `@4000000c v3 = iadd v1, v2`.
fn split_mark(line: &str) -> Option<(Mark, &str)> {
    let (bits, text) = line.trim_start().strip_prefix('@')?.split_once(' ')?;
    let mark = Mark::at(SourceLoc::new(u32::from_str_radix(bits, 16).ok()?))?;
    Some((mark, text.trim_start()))
}
