//! The names of a pattern's groups.

use std::ffi::CStr;

use crate::error::Fallible;
use crate::util::Interner;
use crate::util::heap::TryVec;

/// In bytes, as in PCRE2.
pub(super) const LONGEST_NAME: usize = 128;

#[derive(Debug, Default)]
pub(crate) struct Names {
    /// Numbers each name by its place in `groups`.
    places: Interner,
    /// Each named group, in order, and where its name starts in `text`.
    groups: Vec<(u32, usize)>,
    /// The names, each with a terminator for C.
    text: Vec<u8>,
}

impl Names {
    /// Names a group that comes after all earlier ones. False if the name is taken.
    pub(super) fn add(&mut self, name: &str, group: u32) -> Fallible<bool> {
        let mut room = [0; _];
        let key = key(name.as_bytes(), &mut room).expect("the parser bounds a name's length");
        let (_, is_new) = self.places.intern(key)?;
        if is_new {
            self.groups.try_push((group, self.text.len()))?;
            self.text.try_extend(name.as_bytes())?;
            self.text.try_push(0)?;
        }
        Ok(is_new)
    }

    /// The number of the group with this name.
    pub fn group(&self, name: &[u8]) -> Option<usize> {
        let place = self.places.find(key(name, &mut [0; _])?)?;
        Some(self.groups[place as usize].0 as usize)
    }

    pub fn name(&self, group: usize) -> Option<&str> {
        self.terminated_name(group)?.to_str().ok()
    }

    pub fn terminated_name(&self, group: usize) -> Option<&CStr> {
        let place = self.groups.binary_search_by_key(&group, |&(it, _)| it as usize).ok()?;
        CStr::from_bytes_until_nul(&self.text[self.groups[place].1..]).ok()
    }
}

/// A word for each byte. `None` if no name is so long.
fn key<'a>(name: &[u8], room: &'a mut [u32; LONGEST_NAME]) -> Option<&'a [u32]> {
    let words = room.get_mut(..name.len())?;
    words.iter_mut().zip(name).for_each(|(word, &byte)| *word = byte.into());
    Some(words)
}
