//! Tells `exit` from `dlclose`, for both of which glibc's loader runs the same hooks.

use std::ffi::{c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

/// The public start of the loader's record of an object, from `<link.h>`.
#[repr(C)]
struct LinkMap {
    base_name_and_dynamic: [usize; 3],
    next: *const LinkMap,
    previous: *const LinkMap,
}

const RTLD_DL_LINKMAP: c_int = 2;

unsafe extern "C" {
    safe fn gnu_get_libc_version() -> *const c_char;
    fn __cxa_atexit(function: extern "C" fn(), argument: *mut c_void, owner: *mut c_void) -> c_int;
}

/// For an unload hook: runs `clean_up` once no other library's destructor can need this one.
///
/// A library that was asked for is unloaded after its users. One that stands in for libc's names is
/// not, since its users never asked for it. It comes before libc, so only `exit` unloads it.
pub(crate) fn after_last_user(clean_up: extern "C" fn()) {
    if precedes_libc((clean_up as *const ()).cast()) {
        // SAFETY: the function stays mapped, and may ignore the argument. With no owner, it runs
        // when the loader has called every destructor. A failure only leaves memory allocated.
        unsafe { __cxa_atexit(clean_up, null_mut(), null_mut()) };
    } else {
        clean_up();
    }
}

fn precedes_libc(address: *const c_void) -> bool {
    let (ours, libc) = (object_at(address), object_at(gnu_get_libc_version().cast()));
    // SAFETY: libc and the objects before it were loaded at the start, so their records stay.
    let previous = |&map: &*const LinkMap| unsafe { map.as_ref() }.map(|map| map.previous);
    !ours.is_null() && std::iter::successors(Some(libc), previous).any(|map| map == ours)
}

/// Null in a static program.
fn object_at(address: *const c_void) -> *const LinkMap {
    let (mut symbol, mut map) = (MaybeUninit::uninit(), null::<LinkMap>());
    // SAFETY: any address may be asked about, and both results have room.
    unsafe { libc::dladdr1(address, symbol.as_mut_ptr(), (&raw mut map).cast(), RTLD_DL_LINKMAP) };
    map
}
