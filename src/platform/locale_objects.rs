//! The locale objects of POSIX.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_uint};
use std::ptr::null_mut;

use libc::{locale_t, size_t, wchar_t};

use super::library::{self, Identity, WcType};
use super::signals::Blocked;
use super::{Decoded, Encoding, MAX_CHAR_LEN, iconv};
use crate::error::Cause;

// The `libc` crate lacks these on some targets or on all. A `wint_t` has 32 bits on each platform.
unsafe extern "C" {
    fn wctype_l(name: *const c_char, locale: locale_t) -> WcType;
    fn iswctype_l(wide: c_uint, class: WcType, locale: locale_t) -> c_int;
    fn towupper_l(wide: c_uint, locale: locale_t) -> c_uint;
    fn toupper_l(byte: c_int, locale: locale_t) -> c_int;
    fn isalnum_l(byte: c_int, locale: locale_t) -> c_int;
    fn isalpha_l(byte: c_int, locale: locale_t) -> c_int;
    fn isspace_l(byte: c_int, locale: locale_t) -> c_int;
    fn islower_l(byte: c_int, locale: locale_t) -> c_int;
    fn isupper_l(byte: c_int, locale: locale_t) -> c_int;
    fn isblank_l(byte: c_int, locale: locale_t) -> c_int;
    fn iscntrl_l(byte: c_int, locale: locale_t) -> c_int;
    fn isdigit_l(byte: c_int, locale: locale_t) -> c_int;
    fn isgraph_l(byte: c_int, locale: locale_t) -> c_int;
    fn isprint_l(byte: c_int, locale: locale_t) -> c_int;
    fn ispunct_l(byte: c_int, locale: locale_t) -> c_int;
    fn isxdigit_l(byte: c_int, locale: locale_t) -> c_int;
    fn mbrtowc(wide: *mut wchar_t, bytes: *const c_char, len: size_t, state: *mut State) -> size_t;
    fn wcrtomb(bytes: *mut c_char, wide: wchar_t, state: *mut State) -> size_t;
    fn nl_langinfo_l(item: libc::nl_item, locale: locale_t) -> *const c_char;
    fn btowc(byte: c_int) -> c_uint;
}

/// Room for the largest `mbstate_t`, that of the BSDs. All zeros is the initial state.
type State = [u64; 16];

const WEOF: c_uint = c_uint::MAX;

/// The C library knows every locale, so no built-in one stands in for any.
#[inline(always)]
pub(crate) fn builtin_for(_name: Option<&CStr>) -> Option<Encoding> {
    None
}

/// Whether the calling thread's locale is in UTF-8.
pub fn is_in_utf8() -> bool {
    // SAFETY: `CODESET` is a terminated string, and is read at once.
    match unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) }.to_bytes() {
        // macOS takes it from the locale's name, which need not have one.
        b"" => matches!(decode("€".as_bytes()), Decoded::Character { code_point: 0x20ac, len: 3 }),
        name => name == b"UTF-8",
    }
}

/// The character that starts `bytes` in the calling thread's locale.
pub fn decode(bytes: &[u8]) -> Decoded {
    const INCOMPLETE: size_t = size_t::MAX - 1;
    let mut wide = 0;
    // SAFETY: the bytes are readable, and the state is fresh and large enough.
    match unsafe { mbrtowc(&mut wide, bytes.as_ptr().cast(), bytes.len(), &mut State::default()) } {
        len @ 1..=MAX_CHAR_LEN => {
            Decoded::Character { code_point: u32::from_ne_bytes(wide.to_ne_bytes()), len }
        }
        INCOMPLETE => Decoded::Incomplete,
        _ => Decoded::Invalid,
    }
}

/// A character in the calling thread's locale: an array, and how much of it is used.
pub fn encode(code_point: u32) -> Option<([u8; MAX_CHAR_LEN], usize)> {
    let mut bytes = [0u8; 32];
    // SAFETY: the buffer exceeds `MB_LEN_MAX`, and the state is fresh and large enough.
    let len =
        unsafe { wcrtomb(bytes.as_mut_ptr().cast(), code_point as wchar_t, &mut State::default()) };
    bytes.first_chunk().filter(|_| (1..=MAX_CHAR_LEN).contains(&len)).map(|&bytes| (bytes, len))
}

/// A `wctype_t`, valid for the handle that made it.
#[derive(Clone, Copy)]
pub(crate) struct ClassHandle(WcType);

/// A `locale_t` of our own, which no caller can change or free.
pub(crate) struct Handle(pub(super) locale_t);

// SAFETY: a locale object is never changed once it is made, and is tied to no thread.
unsafe impl Send for Handle {}
// SAFETY: as above.
unsafe impl Sync for Handle {}

impl Handle {
    /// A copy of the calling thread's locale, unless memory ran out or its files are gone.
    pub fn of_current() -> Option<Self> {
        let before = Identity::of_current();
        // SAFETY: with null, `uselocale` only reports; `duplocale` accepts whatever it reports.
        let copy = Self::own(unsafe { libc::duplocale(libc::uselocale(null_mut())) })?;
        // FreeBSD leaves out the parts that it cannot read again. Such a copy goes by the name "C",
        // and using it would crash. Another thread may also have called `setlocale` meanwhile.
        let is_like = |other| copy.identity().has_characters_of(other);
        let is_whole = is_like(before)
            || is_like(Identity::of_current())
            || Self::named(c"C").is_ok_and(|c| !is_like(c.identity()));
        is_whole.then_some(copy)
    }

    pub fn named(name: &CStr) -> Result<Self, Cause> {
        let categories = libc::LC_CTYPE_MASK | libc::LC_COLLATE_MASK;
        // SAFETY: `errno` is this thread's, the name is terminated, and a null base asks for a new
        // object.
        let (locale, errno) = unsafe {
            // glibc leaves `errno` alone when it remembers that a name is unknown.
            *library::errno() = 0;
            (libc::newlocale(categories, name.as_ptr(), null_mut()), *library::errno())
        };
        Self::own(locale).ok_or(if errno == libc::ENOMEM {
            Cause::OutOfMemory
        } else {
            Cause::UnknownLocale
        })
    }

    fn own(locale: locale_t) -> Option<Self> {
        (!locale.is_null()).then(|| Self(locale))
    }

    pub fn identity(&self) -> Identity {
        Identity::of(self)
    }

    /// Runs calls that have no `_l` form. They must not read the caller's memory: a fault would be
    /// fatal while signals are blocked.
    fn within<T>(&self, call: impl Fn() -> T) -> T {
        let ours = self.identity();
        let is_current = || Identity::of_current().has_characters_of(ours);
        if is_current() {
            let result = call();
            // Another thread may have called `setlocale` meanwhile.
            if is_current() {
                return result;
            }
        }
        // A signal handler must not run in our locale, nor leave it installed with a `longjmp`.
        let _signals = Blocked::new();
        // SAFETY: our locale is live, and so is the previous one.
        unsafe {
            let previous = libc::uselocale(self.0);
            let result = call();
            libc::uselocale(previous);
            result
        }
    }

    pub fn encoding(&self) -> Encoding {
        self.within(|| match library::longest_character() {
            1 => Encoding::SingleByte,
            _ if is_in_utf8() => Encoding::Utf8,
            _ => Encoding::Legacy,
        })
    }

    /// The wide value of each byte below `limit` that is a character.
    pub fn widen_bytes(&self, limit: usize) -> [Option<u32>; 256] {
        // SAFETY: `btowc` accepts any byte.
        let widen = |byte| Some(unsafe { btowc(byte as c_int) }).filter(|&wide| wide != WEOF);
        self.within(|| std::array::from_fn(|byte| (byte < limit).then(|| widen(byte))?))
    }

    /// Reads the character that starts `bytes`, which are the library's own copy.
    pub fn decode(&self, bytes: &[u8]) -> Decoded {
        self.within(|| decode(bytes))
    }

    pub fn encode(&self, code_point: u32) -> Option<([u8; MAX_CHAR_LEN], usize)> {
        self.within(|| encode(code_point))
    }

    /// The bytes of a character, whatever wide value it has.
    pub fn convert(&self, character: char) -> Option<([u8; MAX_CHAR_LEN], usize)> {
        // To `iconv`, an empty name is the encoding of the thread's locale, which may be another.
        iconv::convert(character, Some(self.codeset()).filter(|name| !name.is_empty())?)
    }

    pub fn is_ascii(&self) -> bool {
        self.codeset() == c"US-ASCII"
    }

    pub fn is_latin1(&self) -> bool {
        [c"ISO-8859-1", c"ISO8859-1"].contains(&self.codeset())
    }

    fn codeset(&self) -> &CStr {
        // SAFETY: the locale is live. The name is terminated, and lives as long as the locale.
        unsafe { CStr::from_ptr(nl_langinfo_l(libc::CODESET, self.0)) }
    }

    pub fn class(&self, name: &str) -> ClassHandle {
        let mut terminated = [0u8; 8];
        terminated[..7][..name.len()].copy_from_slice(name.as_bytes());
        // SAFETY: the name is terminated and the locale is live.
        ClassHandle(unsafe { wctype_l(terminated.as_ptr().cast(), self.0) })
    }

    pub fn is_in_class(&self, code_point: u32, class: ClassHandle) -> bool {
        // SAFETY: the class came from this locale, which is live; any wide value is accepted.
        unsafe { iswctype_l(code_point, class.0, self.0) != 0 }
    }

    /// This knows more than the byte's wide value does: `btowc` fails for CP1255's letters.
    pub fn is_byte_in_class(&self, byte: u8, class: usize) -> bool {
        // In the order of the locale module's `Class::NAMES`.
        let tests = [
            isalnum_l, isalpha_l, isspace_l, islower_l, isupper_l, isblank_l, iscntrl_l, isdigit_l,
            isgraph_l, isprint_l, ispunct_l, isxdigit_l,
        ];
        // SAFETY: the locale is live, and the argument is an unsigned char.
        unsafe { tests[class](byte.into(), self.0) != 0 }
    }

    pub fn wide_to_upper(&self, code_point: u32) -> u32 {
        // SAFETY: the locale is live; any wide value is accepted.
        unsafe { towupper_l(code_point, self.0) }
    }

    pub fn byte_to_upper(&self, byte: u8) -> u8 {
        // SAFETY: the locale is live, and the argument is an unsigned char.
        unsafe { toupper_l(byte.into(), self.0) as u8 }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: we own the locale, and `within` never leaves it installed.
        unsafe { libc::freelocale(self.0) };
    }
}
