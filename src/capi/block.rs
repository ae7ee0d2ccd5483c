//! Who owns what in a pattern buffer: compiling into one, finding the program again, freeing it.
//!
//! Callers copy the struct, hand in blocks full of garbage, and even free `buffer` themselves. So
//! the block holds only a pointer to the program and a seal, which is broken before the program is
//! dropped. Stale heap data can then pass for a block only where it names a program that lives.

use std::ptr::null_mut;

use super::boundary::{allocate, reallocate, release};
use super::compiled::{Compiled, Compiler};
use super::fault::{Fault, Outcome, Refusal};
use super::flags::{self, Flags};
use super::types::{PatternBuffer, SyntaxBits};
use crate::config::Translate;
use crate::error::Fallible;
use crate::locale::Locale;
use crate::syntax::Syntax;

/// What glibc leaves in `allocated` and `used`.
const BLOCK_SIZE: usize = 224;

#[repr(C)]
struct Block {
    seal: usize,
    compiled: *mut Compiled,
}

/// Binds a program to one block and to this copy of the library.
#[inline(always)]
fn seal(block: *const Block, compiled: *const Compiled) -> usize {
    static LIBRARY: u8 = 0;
    !(block.addr() ^ (&raw const LIBRARY).addr()).rotate_left(usize::BITS / 2) ^ compiled.addr()
}

pub(super) fn dialect(bits: SyntaxBits) -> Syntax {
    Syntax::from_bits(bits as _)
}

impl PatternBuffer {
    pub(super) const fn empty() -> Self {
        Self {
            buffer: null_mut(),
            allocated: 0,
            used: 0,
            syntax: 0,
            fastmap: null_mut(),
            translate: null_mut(),
            re_nsub: 0,
            flags: Flags::new(0),
        }
    }

    /// Makes a struct full of garbage fit to compile into. The padding after the flags stays.
    pub(super) fn forget(&mut self) {
        (self.buffer, self.allocated) = (null_mut(), 0);
        (self.fastmap, self.translate) = (null_mut(), null_mut());
    }

    /// The program, if the buffer holds one.
    #[inline(always)]
    pub(super) fn compiled(&self) -> Outcome<&Compiled> {
        let block = self.buffer.cast::<Block>();
        if block.is_null() || self.allocated < BLOCK_SIZE {
            return Err(Fault::NotCompiled);
        }
        // SAFETY: `buffer` points to `allocated` bytes, and a program lives while its seal holds.
        unsafe {
            let Block { seal: found, compiled } = block.read();
            if found == seal(block, compiled) { Ok(&*compiled) } else { Err(Fault::NotCompiled) }
        }
    }

    #[inline(always)]
    pub(super) fn translation(&self) -> Option<&Translate> {
        // SAFETY: `translate` is null or points to 256 bytes.
        unsafe { self.translate.cast::<Translate>().as_ref() }
    }

    /// Replaces whatever the buffer held. Of its fields only `buffer`, `allocated` and `translate`
    /// need to be valid. After a failure it holds no block.
    #[inline]
    pub(super) fn compile(
        &mut self,
        pattern: Outcome<&[u8]>,
        syntax: SyntaxBits,
        newline_anchor: bool,
        compiler: &Compiler,
        locale: Fallible<Locale>,
    ) -> Outcome<(), Refusal> {
        let is_consistent = !self.buffer.is_null() || self.allocated < BLOCK_SIZE;
        if is_consistent && self.allocated >= BLOCK_SIZE && self.used == BLOCK_SIZE {
            self.drop_program();
        }
        (self.used, self.syntax, self.re_nsub) = (0, syntax, 0);
        let syntax = dialect(syntax);
        self.flags = Flags::new(
            flags::when(syntax.contains(Syntax::NO_SUB), flags::NO_SUB)
                | flags::when(newline_anchor, flags::NEWLINE_ANCHOR),
        );
        let build = || {
            if !is_consistent {
                return Err(Fault::NullArgument.into());
            }
            match Compiled::new(pattern?, syntax, self.translation(), compiler, locale?) {
                Ok(compiled) => Ok(self.install(compiled)?),
                Err(failure) => {
                    self.re_nsub = failure.groups_opened;
                    Err(Refusal::Text(failure.error))
                }
            }
        };
        build().inspect_err(|_| self.release_block())
    }

    #[inline]
    fn install(&mut self, compiled: Box<Compiled>) -> Fallible<()> {
        if self.allocated < BLOCK_SIZE {
            let block = match self.buffer.cast::<u8>() {
                block if block.is_null() => allocate(BLOCK_SIZE),
                // SAFETY: a block that the caller hands in comes from `malloc`.
                block => unsafe { reallocate(block, BLOCK_SIZE) },
            };
            (self.buffer, self.allocated) = (block?.cast(), BLOCK_SIZE);
        }
        (self.used, self.re_nsub) = (BLOCK_SIZE, compiled.pattern.group_count());
        let (block, compiled) = (self.buffer.cast::<Block>(), Box::into_raw(compiled));
        // SAFETY: the block is large enough, and `malloc` aligned it.
        unsafe { block.write(Block { seal: seal(block, compiled), compiled }) };
        Ok(())
    }

    fn drop_program(&mut self) {
        if self.compiled().is_ok() {
            let block = self.buffer.cast::<Block>();
            // SAFETY: the seal held, so the program is a live box. The write is volatile because
            // the optimiser drops a plain one to a block that is about to be freed.
            unsafe {
                (&raw mut (*block).seal).write_volatile(!(*block).seal);
                drop(Box::from_raw((*block).compiled));
            }
        }
    }

    fn release_block(&mut self) {
        // SAFETY: `buffer` is null or comes from `malloc`.
        unsafe { release(&mut self.buffer) };
        self.allocated = 0;
    }

    /// Frees the program, and the fastmap and translate table whoever allocated them.
    pub(super) fn free(&mut self) {
        self.drop_program();
        self.release_block();
        // SAFETY: a caller whose tables are not from `malloc` detaches them first, as with glibc.
        unsafe {
            release(&mut self.fastmap);
            release(&mut self.translate);
        }
    }
}
