//! What every entry point needs: the panic guard, checked pointers, and the caller's allocator.

use std::ffi::{CStr, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;

use super::fault::{Fault, Outcome};
use crate::error::{Exhausted, Fallible};

/// Runs the body of an entry point. `on_fault` turns a fault, or a panic, into what C expects.
#[inline(always)]
pub(super) fn guard<T, E: From<Fault>>(
    on_fault: impl Fn(E) -> T,
    body: impl FnOnce() -> Outcome<T, E>,
) -> T {
    catch_unwind(AssertUnwindSafe(|| body().unwrap_or_else(&on_fault)))
        .unwrap_or_else(|_| on_fault(Fault::Panic.into()))
}

/// Keeps a caught panic off the host's standard error. Each shipped library has its own copy of
/// Rust's runtime, so this does not touch the hook of a host that is written in Rust.
pub extern "C" fn silence_panics() {
    std::panic::set_hook(Box::new(|_| {}));
}

#[inline(always)]
pub(super) fn required<T>(argument: Option<T>) -> Outcome<T> {
    argument.ok_or(Fault::NullArgument)
}

/// The start of an array of `len` items, which may be null if it is empty.
#[inline(always)]
fn array_start<T>(start: *mut T, len: usize) -> Outcome<NonNull<T>> {
    match NonNull::new(start) {
        _ if len > isize::MAX as usize / size_of::<T>() => Err(Fault::InvalidArgument),
        Some(start) => Ok(start),
        None => required((len == 0).then(NonNull::dangling)),
    }
}

/// # Safety
/// `start` is null or points to `len` bytes that do not change during `'a`.
#[inline(always)]
pub(super) unsafe fn bytes<'a>(start: *const c_char, len: usize) -> Outcome<&'a [u8]> {
    let start = array_start(start.cast_mut().cast(), len)?;
    // SAFETY: the caller vouches for the bytes.
    Ok(unsafe { NonNull::slice_from_raw_parts(start, len).as_ref() })
}

/// An array that a call fills.
///
/// # Safety
/// `start` is null or points to room for `len` items that nothing else uses during `'a`.
#[inline(always)]
pub(super) unsafe fn output<'a, T>(start: *mut T, len: usize) -> Outcome<&'a mut [Out<T>]> {
    let start = array_start(start.cast(), len)?;
    // SAFETY: the caller vouches for the room, which need not be initialised.
    Ok(unsafe { NonNull::slice_from_raw_parts(start, len).as_mut() })
}

/// Memory of the caller's that a call writes without reading it.
pub(super) type Out<T> = std::mem::MaybeUninit<T>;

/// Reads a number that was just stored. If the compiler merged this load with its neighbour's, the
/// CPU would have to wait until both stores have reached the cache.
#[inline(always)]
pub(super) fn read_alone<T: Copy>(place: &T) -> T {
    // SAFETY: a reference is valid for a read.
    unsafe { std::ptr::read_volatile(place) }
}

/// Stores a result that the caller may not want.
///
/// # Safety
/// `place` is null or valid for a write.
pub(super) unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() {
        // SAFETY: the caller vouches for the place.
        unsafe { place.write(value) }
    }
}

/// # Safety
/// `start` is null or points to a terminated string that does not change during `'a`.
#[inline]
pub(super) unsafe fn string<'a>(start: *const c_char) -> Outcome<&'a [u8]> {
    // SAFETY: the caller vouches for the string.
    required((!start.is_null()).then(|| unsafe { CStr::from_ptr(start) }.to_bytes()))
}

/// Room for `count` items from the process's `malloc`, which the caller may pass to `free`.
#[inline]
pub(super) fn allocate<T>(count: usize) -> Fallible<*mut T> {
    // SAFETY: `malloc` has no preconditions.
    allocated(unsafe { libc::malloc(size_of::<T>().saturating_mul(count)) })
}

/// Stores a terminated copy of `text` from `malloc`, and its length.
///
/// # Safety
/// `place` is valid for a write, and so is `length` unless it is null.
pub(super) unsafe fn store_string(
    text: &[u8],
    place: *mut *mut c_char,
    length: *mut usize,
) -> Fallible<()> {
    let copy = allocate::<u8>(text.len() + 1)?;
    // SAFETY: the copy has room for the text and a terminator. The caller vouches for the places.
    unsafe {
        copy.copy_from_nonoverlapping(text.as_ptr(), text.len());
        copy.add(text.len()).write(0);
        place.write(copy.cast());
        store(length, text.len());
    }
    Ok(())
}

/// Resizes a block to `count` items, which is not 0. After a failure the block is as it was.
///
/// # Safety
/// `block` is null or comes from `malloc`.
pub(super) unsafe fn reallocate<T>(block: *mut T, count: usize) -> Fallible<*mut T> {
    // SAFETY: the caller vouches for the block.
    allocated(unsafe { libc::realloc(block.cast(), size_of::<T>().saturating_mul(count)) })
}

fn allocated<T>(block: *mut libc::c_void) -> Fallible<*mut T> {
    if block.is_null() { Err(Exhausted::Heap) } else { Ok(block.cast()) }
}

/// Frees the block that `pointer` names, and makes it null.
///
/// # Safety
/// `pointer` is null or comes from `malloc`.
#[inline]
pub(super) unsafe fn release<T>(pointer: &mut *mut T) {
    if !pointer.is_null() {
        // SAFETY: the caller vouches for the block.
        unsafe { libc::free(std::mem::replace(pointer, std::ptr::null_mut()).cast()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_code() {
        assert_eq!(guard(Fault::code, || panic!("a bug")), super::super::constants::REG_ESPACE);
    }
}
