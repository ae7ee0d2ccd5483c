//! Allocation that reports failure, since an abort would take the host program down.

use std::alloc::{Layout, alloc};
use std::ptr::NonNull;

use crate::error::{Exhausted, Fallible};

/// The growing methods of `Vec`, made fallible.
pub(crate) trait TryVec<T> {
    fn try_push(&mut self, item: T) -> Fallible<()>;

    fn try_extend(&mut self, items: &[T]) -> Fallible<()>
    where
        T: Clone;

    fn try_resize(&mut self, len: usize, filler: T) -> Fallible<()>
    where
        T: Clone;
}

impl<T> TryVec<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, item: T) -> Fallible<()> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: &[T]) -> Fallible<()>
    where
        T: Clone,
    {
        self.try_reserve(items.len())?;
        self.extend_from_slice(items);
        Ok(())
    }

    fn try_resize(&mut self, len: usize, filler: T) -> Fallible<()>
    where
        T: Clone,
    {
        self.try_reserve(len.saturating_sub(self.len()))?;
        self.resize(len, filler);
        Ok(())
    }
}

/// Allocates directly, since `try_reserve` takes as long again as `malloc` does.
#[inline]
#[allow(unsafe_code)]
pub(crate) fn with_capacity<T>(capacity: usize) -> Fallible<Vec<T>> {
    let layout = Layout::array::<T>(capacity).or(Err(Exhausted::Heap))?;
    if layout.size() == 0 {
        return Ok(Vec::new());
    }
    // SAFETY: the layout's size is not zero.
    let block = NonNull::new(unsafe { alloc(layout) }).ok_or(Exhausted::Heap)?;
    // SAFETY: the block is fresh from the global allocator, with the layout of that many items.
    Ok(unsafe { Vec::from_raw_parts(block.as_ptr().cast(), 0, capacity) })
}

#[inline]
pub(crate) fn filled<T: Clone>(filler: T, len: usize) -> Fallible<Vec<T>> {
    let mut vec = with_capacity(len)?;
    vec.resize(len, filler);
    Ok(vec)
}

pub(crate) fn collect<T>(items: impl IntoIterator<Item = T>) -> Fallible<Vec<T>> {
    let mut items = items.into_iter();
    let mut vec = with_capacity(items.size_hint().0)?;
    items.try_for_each(|item| vec.try_push(item))?;
    Ok(vec)
}

#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn boxed<T>(value: T) -> Fallible<Box<T>> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout's size is not zero.
    let block = NonNull::new(unsafe { alloc(Layout::new::<T>()) }).ok_or(Exhausted::Heap)?.cast();
    // SAFETY: the block is fresh from the global allocator with the layout of `T`, as `Box` needs.
    unsafe {
        block.write(value);
        Ok(Box::from_raw(block.as_ptr()))
    }
}

/// The value in `slot`, which `build` provides on first use.
#[inline]
pub(crate) fn get_or_build<T>(
    slot: &mut Option<Box<T>>,
    build: impl FnOnce() -> Fallible<T>,
) -> Fallible<&mut T> {
    #[cold]
    #[inline(never)]
    fn build_boxed<T>(build: impl FnOnce() -> Fallible<T>) -> Fallible<Box<T>> {
        boxed(build()?)
    }
    match slot {
        Some(value) => Ok(value),
        None => Ok(slot.insert(build_boxed(build)?)),
    }
}
