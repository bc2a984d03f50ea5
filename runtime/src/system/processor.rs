//! The few instructions that the runtime needs by name.

/// Starts to fetch the memory at any address, without waiting for it.
#[inline(always)]
pub fn prefetch(address: *const u64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the instruction changes nothing, and cannot fault.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: the same.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly));
    }
}

/// The address that a return address on the stack stands for.
///
/// On aarch64 a function may *sign* its return address, by putting a keyed hash in the top bits.
/// Compiled code does so on macOS.
#[inline(always)]
pub fn without_signature(return_address: usize) -> usize {
    #[cfg(target_arch = "aarch64")]
    let return_address = {
        let mut address = return_address;
        // SAFETY: this is `xpaclri`, which only clears those bits of the link register. A processor
        // that cannot sign passes over it.
        unsafe {
            std::arch::asm!("hint #7", inout("lr") address, options(pure, nomem, nostack));
        }
        address
    };
    return_address
}
