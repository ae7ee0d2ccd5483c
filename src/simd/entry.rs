//! Pointers to functions that were compiled for this CPU, so that a call tests no instruction set.
#![allow(unsafe_code)]

use super::{Isa, Portable, Simd};

/// The arguments and the result of a kind of function. They are apart so that each has a register.
pub(crate) trait Signature {
    type Data;
    type Text<'a>;
    type Extra<'a>;
    type Output<'a>;
}

/// A function that uses vectors. As with a [`Routine`](super::Routine), all of it must be inlined.
pub(crate) trait Function<'a, F: Signature> {
    fn run<S: Simd>(
        simd: S,
        data: &'a F::Data,
        text: F::Text<'a>,
        at: usize,
        extra: F::Extra<'a>,
    ) -> F::Output<'a>;
}

pub(super) type Pointer<F> = for<'a> unsafe fn(
    &'a <F as Signature>::Data,
    <F as Signature>::Text<'a>,
    usize,
    <F as Signature>::Extra<'a>,
) -> <F as Signature>::Output<'a>;

type Scalar<F> = for<'a> fn(
    &'a <F as Signature>::Data,
    <F as Signature>::Text<'a>,
    usize,
    <F as Signature>::Extra<'a>,
) -> <F as Signature>::Output<'a>;

/// This CPU has the instructions of the function that it points to.
pub(crate) struct Entry<F: Signature>(Pointer<F>);

impl<F: Signature> Entry<F> {
    #[inline(always)]
    pub fn of<B: for<'b> Function<'b, F>>(isa: Isa) -> Self {
        Self(match isa {
            Isa::Portable => |data, text, at, extra| B::run(Portable, data, text, at, extra),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2(simd) => simd.pointer::<F, B>(),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512(simd) => simd.pointer::<F, B>(),
            #[cfg(neon)]
            Isa::Neon => |data, text, at, extra| B::run(super::neon::Neon, data, text, at, extra),
            #[cfg(test)]
            Isa::Emulated => {
                |data, text, at, extra| B::run(super::emulated::Emulated, data, text, at, extra)
            }
        })
    }

    /// For a function without vectors.
    #[inline(always)]
    pub fn scalar(function: Scalar<F>) -> Self {
        Self(function)
    }

    #[inline(always)]
    pub fn call<'a>(
        &self,
        data: &'a F::Data,
        text: F::Text<'a>,
        at: usize,
        extra: F::Extra<'a>,
    ) -> F::Output<'a> {
        // SAFETY: the function asks only for instructions, which the CPU has.
        unsafe { self.0(data, text, at, extra) }
    }
}
