//! Dense numbers for sequences of words: the hash table behind every cache.
//!
//! `HashMap` would need an allocation per key, and its seed comes from thread-local state.

use super::heap::{self, TryVec};
use crate::error::{Exhausted, Fallible};

const VACANT: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(crate) struct Interner {
    /// All keys, back to back.
    words: Vec<u32>,
    /// Where each key ends in `words`.
    ends: Vec<u32>,
    /// Open addressing, at most half full.
    buckets: Vec<u32>,
}

impl Interner {
    /// With room for so many keys, which have `words` words in all.
    pub fn with_capacity(keys: usize, words: usize) -> Fallible<Self> {
        Ok(Self {
            words: heap::with_capacity(words)?,
            ends: heap::with_capacity(keys)?,
            buckets: heap::with_capacity(2 * keys)?,
        })
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The bytes in use. Spare capacity can add as much again.
    pub fn memory(&self) -> usize {
        size_of::<u32>() * (self.words.len() + 4 * self.ends.len())
    }

    pub fn clear(&mut self) {
        // Wiping a large table for a few keys would make many short searches slow.
        if self.buckets.len() > 8 * self.ends.len().max(8) {
            self.buckets.truncate(64);
        }
        self.buckets.fill(VACANT);
        self.words.clear();
        self.ends.clear();
    }

    pub fn key(&self, id: u32) -> &[u32] {
        let start = id.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.words[start as usize..self.ends[id as usize] as usize]
    }

    pub fn find(&self, key: &[u32]) -> Option<u32> {
        let bucket = (self.len() > 0).then(|| self.probe(key, |id| self.key(id) == key))?;
        Some(self.buckets[bucket]).filter(|&id| id != VACANT)
    }

    /// The number of `key`, and whether it is new. A failure leaves the keys as they were.
    pub fn intern(&mut self, key: &[u32]) -> Fallible<(u32, bool)> {
        if 2 * self.len() >= self.buckets.len() {
            self.grow()?;
        }
        let bucket = self.probe(key, |id| self.key(id) == key);
        if self.buckets[bucket] != VACANT {
            return Ok((self.buckets[bucket], false));
        }
        let end = u32::try_from(self.words.len() + key.len()).or(Err(Exhausted::MemoryLimit))?;
        let id = self.len() as u32;
        self.ends.try_reserve(1)?;
        self.words.try_extend(key)?;
        self.ends.push(end);
        self.buckets[bucket] = id;
        Ok((id, true))
    }

    /// The first bucket for `key` that is vacant or whose occupant is wanted.
    fn probe(&self, key: &[u32], wanted: impl Fn(u32) -> bool) -> usize {
        let hash = key.iter().fold(1, |hash: u64, &word| {
            (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let mask = self.buckets.len() - 1;
        let mut bucket = (hash >> 32) as usize & mask;
        while self.buckets[bucket] != VACANT && !wanted(self.buckets[bucket]) {
            bucket = (bucket + 1) & mask;
        }
        bucket
    }

    fn grow(&mut self) -> Fallible<()> {
        let size = (2 * self.buckets.len()).max(16);
        if size > self.buckets.capacity() {
            self.buckets = heap::with_capacity(size)?;
        }
        self.buckets.clear();
        self.buckets.resize(size, VACANT);
        for id in 0..self.len() as u32 {
            let bucket = self.probe(self.key(id), |_| false);
            self.buckets[bucket] = id;
        }
        Ok(())
    }
}
