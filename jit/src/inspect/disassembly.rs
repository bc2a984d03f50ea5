//! Decodes machine code again, with the `yaxpeax` crates, and gives labels to the targets of jumps.

use crate::machine_code::{MachineCode, Mark};
use std::collections::BTreeSet;
use target_lexicon::Architecture;
use yaxpeax_arch::{Decoder, LengthedInstruction, U8Reader};

/// An instruction, or a label.
pub(super) struct Line {
    pub offset: Option<usize>,
    pub text: String,
    pub mark: Option<Mark>,
}

struct Decoded {
    offset: usize,
    length: usize,
    /// Without its target, if it has one.
    text: String,
    target: Option<usize>,
}

pub(super) fn disassemble(code: &MachineCode, architecture: Architecture) -> Vec<Line> {
    let decoded = decode_all(code, architecture);
    let starts: BTreeSet<usize> = decoded.iter().map(|it| it.offset).collect();
    let targets: BTreeSet<usize> = decoded.iter().filter_map(|it| it.target).collect();
    let labelled: Vec<usize> = targets.intersection(&starts).copied().collect();
    let label = |offset| {
        labelled
            .binary_search(&offset)
            .map(|index| format!("L{}", index + 1))
    };

    let mut lines = Vec::new();
    for instruction in decoded {
        let Decoded {
            offset, mut text, ..
        } = instruction;
        let earlier = code
            .marked
            .partition_point(|marked| marked.offsets.end <= offset);
        let marked = code
            .marked
            .get(earlier)
            .filter(|marked| marked.offsets.contains(&offset));
        let mark = marked.map(|marked| marked.mark);
        if let Ok(label) = label(offset) {
            lines.push(Line {
                offset: None,
                text: format!("{label}:"),
                mark: None,
            });
        }
        if let Some(target) = instruction.target {
            text += &label(target).unwrap_or_else(|_| format!("{target:#x}"));
        }
        lines.push(Line {
            offset: Some(offset),
            text,
            mark,
        });
    }
    lines
}

/// Tables and constants lie among the instructions, and decode as nonsense. But every marked stretch
/// begins with an instruction, so no decoding may run into one.
fn decode_all(code: &MachineCode, architecture: Architecture) -> Vec<Decoded> {
    let mut boundaries: Vec<usize> = code
        .marked
        .iter()
        .map(|marked| marked.offsets.start)
        .collect();
    // After the last stretch there are only constants.
    boundaries.push(
        code.marked
            .last()
            .map_or(code.bytes.len(), |last| last.offsets.end),
    );
    let mut decoded = Vec::new();
    let mut offset = 0;
    for end in boundaries {
        while offset < end {
            let bytes = &code.bytes[offset..end];
            let instruction = match architecture {
                Architecture::X86_64 => decode_x86(bytes, offset),
                _ => decode_arm(bytes, offset),
            };
            let instruction = instruction.unwrap_or_else(|| data(bytes, offset));
            offset += instruction.length;
            decoded.push(instruction);
        }
    }
    decoded
}

fn decode_x86(bytes: &[u8], offset: usize) -> Option<Decoded> {
    let instruction = yaxpeax_x86::long_mode::InstDecoder::default()
        .decode_slice(bytes)
        .ok()?;
    let length = instruction.len().to_const() as usize;
    // A jump counts from the end of its instruction.
    Some(with_target(
        instruction.to_string(),
        offset,
        length,
        offset + length,
    ))
}

fn decode_arm(bytes: &[u8], offset: usize) -> Option<Decoded> {
    let decoder = yaxpeax_arm::armv8::a64::InstDecoder::default();
    let instruction = decoder.decode(&mut U8Reader::new(bytes)).ok()?;
    // A branch counts from the start of its instruction.
    Some(with_target(instruction.to_string(), offset, 4, offset))
}

/// Both crates write a relative target last, as `$+0x1c` or `$-0x1c`.
fn with_target(mut text: String, offset: usize, length: usize, base: usize) -> Decoded {
    let distance = |relative: &str| isize::from_str_radix(&relative.replacen("0x", "", 1), 16).ok();
    let target = text
        .rsplit_once('$')
        .and_then(|(_, relative)| base.checked_add_signed(distance(relative)?));
    if let Some(dollar) = text.rfind('$').filter(|_| target.is_some()) {
        text.truncate(dollar);
    }
    Decoded {
        offset,
        length,
        text,
        target,
    }
}

fn data(bytes: &[u8], offset: usize) -> Decoded {
    let bytes = &bytes[..bytes.len().min(4)];
    let numbers: Vec<_> = bytes.iter().map(|byte| format!("{byte:#04x}")).collect();
    Decoded {
        offset,
        length: bytes.len(),
        text: format!(".byte {}", numbers.join(", ")),
        target: None,
    }
}
