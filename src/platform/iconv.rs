//! Finds a character by its code point where `wchar_t` does not hold code points.

use std::ffi::{CStr, c_char, c_int, c_void};

use super::MAX_CHAR_LEN;

// The `libc` crate is dropping these for macOS, where they are a library apart.
#[cfg_attr(target_os = "macos", link(name = "iconv"))]
unsafe extern "C" {
    fn iconv_open(to: *const c_char, from: *const c_char) -> *mut c_void;
    fn iconv(
        converter: *mut c_void,
        source: &mut *const u8,
        unread: &mut usize,
        target: &mut *mut u8,
        room: &mut usize,
    ) -> usize;
    fn iconv_close(converter: *mut c_void) -> c_int;
}

/// The bytes of `character` in `encoding`: an array, and how much of it is used.
pub(super) fn convert(character: char, encoding: &CStr) -> Option<([u8; MAX_CHAR_LEN], usize)> {
    let mut utf8 = [0; char::MAX_LEN_UTF8];
    let utf8 = character.encode_utf8(&mut utf8).as_bytes();
    let (bytes, len) = translate(utf8, c"UTF-8", encoding)?;
    // A converter may silently put a similar character in the place of one that it lacks.
    let (back, back_len) = translate(&bytes[..len], encoding, c"UTF-8")?;
    (back[..back_len] == *utf8).then_some((bytes, len))
}

fn translate(input: &[u8], from: &CStr, to: &CStr) -> Option<([u8; MAX_CHAR_LEN], usize)> {
    let mut output = [0u8; MAX_CHAR_LEN];
    let (mut source, mut unread) = (input.as_ptr(), input.len());
    let (mut target, mut room) = (output.as_mut_ptr(), output.len());
    // SAFETY: the names are terminated, and the converter is checked. It only reads the input, and
    // each pointer has as many bytes as its count says.
    let inexact = unsafe {
        let converter = iconv_open(to.as_ptr(), from.as_ptr());
        if converter.addr() == usize::MAX {
            return None;
        }
        let inexact = iconv(converter, &mut source, &mut unread, &mut target, &mut room);
        iconv_close(converter);
        inexact
    };
    (inexact == 0).then_some((output, MAX_CHAR_LEN - room))
}
