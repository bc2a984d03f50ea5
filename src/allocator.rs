//! The allocator of the `gracejit` command. An application that embeds Grace keeps its own.
//!
//! Syntax trees and the JIT's graphs are made of many small blocks, which mimalloc serves much
//! faster than the C library does. Large blocks stay with the C library, which grows them without
//! copying and gives them back to the system when they are freed.
//!
//! Invariant: the layout of a block alone says which of the two owns it.

use libmimalloc_sys::{mi_free, mi_malloc, mi_option_set, mi_option_t, mi_zalloc};
use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::Once;

/// Each size has pages of its own. With many more sizes, start-up touches too many.
const LARGEST_SMALL_BYTES: usize = 512;

/// Like any `malloc`, mimalloc aligns a block this much unless the block is smaller still.
const NATURAL_ALIGNMENT: usize = 16;

/// How much address space mimalloc takes at a time. Its own choice, 1 GB, would leave the heap
/// little under `ulimit -v`.
const ARENA_KILOBYTES: std::ffi::c_long = 32 << 10;

/// `mi_option_arena_reserve`, for which the bindings have no name.
const ARENA_RESERVE: mi_option_t = 23;

pub struct Allocator;

fn is_small(layout: Layout) -> bool {
    layout.size() <= LARGEST_SMALL_BYTES && layout.align() <= layout.size().min(NATURAL_ALIGNMENT)
}

/// The first block is asked for before `main` begins, so `main` is too late to set an option.
fn configure_mimalloc() {
    static CONFIGURED: Once = Once::new();
    // SAFETY: mimalloc has served nothing yet, so no other thread is reading the option.
    CONFIGURED.call_once(|| unsafe { mi_option_set(ARENA_RESERVE, ARENA_KILOBYTES) });
}

// SAFETY: each block is resized and freed by the allocator that made it, since callers give its
// layout, and a block whose new layout belongs to the other allocator is moved there.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_small(layout) {
            configure_mimalloc();
            // SAFETY: any size may be asked for, and a small layout needs no special alignment.
            return unsafe { mi_malloc(layout.size()).cast() };
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_small(layout) {
            configure_mimalloc();
            // SAFETY: any size may be asked for, and a small layout needs no special alignment.
            return unsafe { mi_zalloc(layout.size()).cast() };
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on, to the block's owner.
        unsafe {
            if is_small(layout) {
                mi_free(block.cast());
            } else {
                System.dealloc(block, layout);
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size makes a layout.
        let new_layout = unsafe { Layout::from_size_align_unchecked(new_size, layout.align()) };
        if !is_small(layout) && !is_small(new_layout) {
            // SAFETY: the caller's promises are passed on, to the block's owner.
            return unsafe { System.realloc(block, layout, new_size) };
        }
        // SAFETY: the caller's promises are passed on, and both blocks hold what is copied.
        unsafe {
            let moved = self.alloc(new_layout);
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, layout.size().min(new_size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
