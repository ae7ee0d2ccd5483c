//! The locale that a comparison runs in.

use std::ffi::{c_int, c_uint};

use crate::case::Bytes;
use crate::locales::{self, ThreadLocale};
use crate::oracle::hold_forks;

unsafe extern "C" {
    fn wcrtomb(bytes: *mut u8, wide: c_uint, state: *mut [u64; 4]) -> isize;
    fn mbrtowc(wide: *mut c_uint, bytes: *const u8, len: usize, state: *mut [u64; 4]) -> isize;
    safe fn btowc(byte: c_int) -> c_uint;
    safe fn __ctype_get_mb_cur_max() -> usize;
    fn towupper(wide: c_uint) -> c_uint;
    fn towlower(wide: c_uint) -> c_uint;
}

/// The calling thread's locale for as long as this lives.
pub struct Setting {
    pub ctype: &'static str,
    pub collate: &'static str,
    installed: Option<ThreadLocale>,
}

impl Setting {
    /// `None` if the locales cannot be built, which has then been reported.
    pub fn enter(ctype: &'static str, collate: &'static str) -> Option<Self> {
        locales::available(&[ctype, collate]).then(|| {
            let _guard = hold_forks();
            let installed = Some(ThreadLocale::mixed(ctype, collate));
            let setting = Self { ctype, collate, installed };
            // The first conversion loads a module, under another of glibc's locks.
            setting.encode(0xe9);
            setting
        })
    }

    pub fn is_utf8(&self) -> bool {
        self.ctype.ends_with(".UTF-8")
    }

    pub fn has_collation_rules(&self) -> bool {
        !matches!(self.collate, "C" | "C.UTF-8")
    }

    pub fn encode(&self, wide: u32) -> Option<Bytes> {
        let mut bytes = [0; 32];
        // SAFETY: the buffer exceeds `MB_LEN_MAX`, and the state is fresh.
        let len = unsafe { wcrtomb(bytes.as_mut_ptr(), wide, &mut [0; 4]) };
        (len > 0).then(|| bytes[..len as usize].to_vec())
    }

    /// `text` in the locale's encoding, if that has all of it. ASCII stands for itself.
    pub fn encode_text(&self, text: &str) -> Option<Bytes> {
        let encode =
            |c: char| if c.is_ascii() { Some(vec![c as u8]) } else { self.encode(c.into()) };
        text.chars().map(encode).collect::<Option<Vec<_>>>().map(|parts| parts.concat())
    }

    /// The characters and invalid bytes of `text`, each with its wide value if it is valid.
    pub fn decode<'t>(&self, mut text: &'t [u8]) -> impl Iterator<Item = (&'t [u8], Option<u32>)> {
        std::iter::from_fn(move || {
            if __ctype_get_mb_cur_max() == 1 {
                // `mbrtowc` would join a letter of CP1255 with its points.
                let byte = text.split_off(..1)?;
                return Some((
                    byte,
                    Some(btowc(byte[0].into())).filter(|&wide| wide != c_uint::MAX),
                ));
            }
            let mut wide = 0;
            // SAFETY: the length is that of the text, and the state is fresh.
            let len = unsafe { mbrtowc(&mut wide, text.as_ptr(), text.len(), &mut [0; 4]) };
            Some((text.split_off(..len.max(1) as usize)?, (len >= 0).then_some(wide)))
        })
    }

    pub fn upper_cased(&self, text: &[u8]) -> Bytes {
        let to_upper = |(bytes, wide): (&[u8], Option<u32>)| {
            wide.and_then(|wide| self.encode(self.to_upper(wide))).unwrap_or(bytes.into())
        };
        self.decode(text).flat_map(to_upper).collect()
    }

    pub fn to_upper(&self, wide: u32) -> u32 {
        // SAFETY: any value is accepted.
        unsafe { towupper(wide) }
    }

    pub fn to_lower(&self, wide: u32) -> u32 {
        // SAFETY: any value is accepted.
        unsafe { towlower(wide) }
    }
}

impl Drop for Setting {
    fn drop(&mut self) {
        let _guard = hold_forks();
        self.installed = None;
    }
}

/// Makes a test of `check`, a function of a [`Setting`], for each locale.
macro_rules! in_each_locale {
    ($check:ident) => {
        mod $check {
            $crate::setting::in_each_locale! { $check:
                c "C" "C",
                c_utf8 "C.UTF-8" "C.UTF-8",
                english "en_US.UTF-8" "en_US.UTF-8",
                turkish "tr_TR.UTF-8" "tr_TR.UTF-8",
                czech "cs_CZ.UTF-8" "cs_CZ.UTF-8",
                latin1 "de_DE.ISO-8859-1" "de_DE.ISO-8859-1",
                greek "el_GR.ISO-8859-7" "el_GR.ISO-8859-7",
                koi8 "ru_RU.KOI8-R" "ru_RU.KOI8-R",
                hebrew "yi_US.CP1255" "yi_US.CP1255",
                euc_jp "ja_JP.EUC-JP" "ja_JP.EUC-JP",
                shift_jis "ja_JP.SHIFT_JIS" "ja_JP.SHIFT_JIS",
                gb18030 "zh_CN.GB18030" "zh_CN.GB18030",
                big5 "zh_TW.BIG5" "zh_TW.BIG5",
                turkish_ctype_only "tr_TR.UTF-8" "C",
                euc_jp_ctype_only "ja_JP.EUC-JP" "C",
                english_collate_only "C" "en_US.UTF-8",
                czech_order_in_c_utf8 "C.UTF-8" "cs_CZ.UTF-8",
            }
        }
    };
    ($check:ident: $($name:ident $ctype:literal $collate:literal,)*) => {$(
        #[test]
        fn $name() {
            if let Some(setting) = $crate::setting::Setting::enter($ctype, $collate) {
                super::$check(&setting);
            }
        }
    )*};
}
pub(crate) use in_each_locale;
