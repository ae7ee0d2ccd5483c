//! Settings for compiling. They are set by number, so that new ones break no caller.

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;

use super::compat_if;
use crate::capi::block::dialect;
use crate::capi::boundary::{guard, required, string};
use crate::capi::compiled::Compiler;
use crate::capi::constants::*;
use crate::capi::fault::{Fault, Outcome, Refusal};
use crate::capi::types::SyntaxBits;
use crate::config::{Config, Mode};
use crate::locale::Locale;
use crate::syntax::Syntax;
use crate::util::heap;

/// Settings for `dialex_compile`. One object can serve many calls, in several threads at once.
#[derive(Default)]
pub struct Options {
    config: Config<'static>,
    newline_anchor: bool,
    newline: bool,
    locale: Option<Vec<u8>>,
}

/// What a syntax and options ask for together.
pub(in crate::capi) struct Settings {
    pub syntax: SyntaxBits,
    pub newline_anchor: bool,
    pub compiler: Compiler,
}

impl Settings {
    pub fn new(bits: SyntaxBits, options: Option<&Options>) -> Self {
        let defaults = Options::default();
        let Options { config, newline_anchor, newline, .. } = *options.unwrap_or(&defaults);
        let asked = dialect(if newline { bits | RE_NEWLINE } else { bits });
        let mode = if bits & RE_COMPAT != 0 { Mode::Compat } else { config.mode };
        Self {
            // The bits that only C has stay as they are.
            syntax: bits & !(asked.bits() as SyntaxBits)
                | asked.with_implied_bits().bits() as SyntaxBits,
            newline_anchor: newline_anchor || asked.contains(Syntax::NEWLINE),
            compiler: Compiler::new(Config {
                mode,
                extensions: config.extensions.with_bits(asked),
                ..config
            }),
        }
    }
}

/// The locale that `options` name, which without a name is the calling thread's.
pub(super) fn locale_of(options: Option<&Options>) -> Outcome<Locale, Refusal> {
    match options.and_then(|options| options.locale.as_deref()) {
        Some(name) => Locale::named(name).map_err(Refusal::Text),
        None => Ok(Locale::current()?),
    }
}

/// `dialex_options_new`.
pub fn options_new() -> *mut Options {
    guard(|_: Fault| null_mut(), || Ok(Box::into_raw(heap::boxed(Options::default())?)))
}

/// `dialex_options_free`.
pub unsafe fn options_free(options: *mut Options) {
    // SAFETY: options that are not null come from `options_new`.
    drop((!options.is_null()).then(|| unsafe { Box::from_raw(options) }));
}

/// `dialex_options_set`.
pub fn options_set(options: Option<&mut Options>, option: c_int, value: usize) -> c_int {
    guard(Fault::code, || {
        let Options { config, newline_anchor, newline, .. } = required(options)?;
        let is_on = value != 0;
        match option {
            OPTION_COMPAT => config.mode = compat_if(is_on),
            OPTION_NEWLINE_ANCHOR => *newline_anchor = is_on,
            OPTION_NEWLINE => *newline = is_on,
            OPTION_AWK_ESCAPES => config.extensions.awk_escapes = is_on,
            OPTION_PATTERN_LIST => config.extensions.pattern_list = is_on,
            OPTION_STRICT_CLASSES => config.extensions.strict_classes = is_on,
            OPTION_CODE_POINT_RANGES => config.extensions.code_point_ranges = is_on,
            OPTION_MINIMAL => config.extensions.minimal = is_on,
            OPTION_ENHANCED => config.extensions.enhanced = is_on,
            OPTION_NOSPEC => config.extensions.literal = is_on,
            OPTION_CRLF => config.extensions.crlf = is_on,
            OPTION_NESTING_LIMIT => config.limits.nesting = value,
            OPTION_SIZE_LIMIT => config.limits.size = value,
            OPTION_MEMORY_LIMIT => config.limits.memory = value,
            OPTION_STEP_LIMIT => config.limits.steps = value,
            _ => return Err(Fault::InvalidArgument),
        }
        Ok(REG_NOERROR)
    })
}

/// `dialex_options_set_locale`.
pub unsafe fn options_set_locale(options: Option<&mut Options>, name: *const c_char) -> c_int {
    guard(Fault::code, || {
        let options = required(options)?;
        // SAFETY: the name is null or terminated.
        let name = unsafe { string(name) }.ok();
        options.locale = name.map(|name| heap::collect(name.iter().copied())).transpose()?;
        Ok(REG_NOERROR)
    })
}
