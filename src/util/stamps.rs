//! A set of small integers that is emptied in constant time.

use super::heap;
use crate::error::Fallible;

#[derive(Debug)]
pub(crate) struct Stamps {
    /// The members are the indices that carry the current stamp.
    stamps: Vec<u32>,
    current: u32,
}

impl Stamps {
    pub fn new(len: usize) -> Fallible<Self> {
        Ok(Self { stamps: heap::filled(0, len)?, current: 1 })
    }

    pub fn len(&self) -> usize {
        self.stamps.len()
    }

    pub fn clear(&mut self) {
        if self.current == u32::MAX {
            self.stamps.fill(0);
            self.current = 0;
        }
        self.current += 1;
    }

    /// Returns whether `index` is new to the set.
    #[inline]
    pub fn insert(&mut self, index: u32) -> bool {
        std::mem::replace(&mut self.stamps[index as usize], self.current) != self.current
    }
}
