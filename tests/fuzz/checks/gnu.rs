//! A GNU search, however the buffer's fields are set, finds what `re_match` finds start by start.
//!
//! The calls turn a panic into -2 or "Memory exhausted". Nothing here is large enough to deserve
//! either, so both count as faults.

use dialex::Syntax;
use dialex::capi::gnu::Starts;

use super::buffer::{self, Buffer, Registers, Table};
use super::dice::Dice;
use super::expression::Expression;

const LONGEST_SUBJECT: usize = 40;
/// These calls cannot lower the step limit, and back-references can cost a high power of the length.
const LONGEST_WITH_REFERENCES: usize = 14;

#[derive(Debug)]
struct Call {
    text: Vec<u8>,
    cut_and_stop: Option<(usize, i32)>,
    start: i32,
    /// `None` for `re_match`.
    range: Option<i32>,
    flags: u8,
    registers: Option<usize>,
}

struct Found {
    start: usize,
    length: i32,
    spans: Vec<(i32, i32)>,
}

pub fn check(input: &[u8]) {
    let dice = &mut Dice(input);
    let (mode, locale) = (dice.mode(), dice.locale());
    let syntax = dice.pick(&[Syntax::POSIX_EXTENDED, Syntax::EGREP, Syntax::EGREP | Syntax::ICASE]);
    let mut buffer = Buffer::new(dice.pick(&[0, 1, 100, 1000]), translation(dice));
    let expression = Expression::new(dice);
    let pattern = &expression.pattern;
    let case = format!("{} in {locale}, {mode:?}, {syntax:?}", pattern.escape_ascii());
    if let Err(message) = buffer.compile(pattern, syntax.bits() as _, mode, locale) {
        return assert_ne!(message, c"Memory exhausted", "{case}");
    }
    let banned = attach_fastmap(&mut buffer, dice);
    for _ in 0..3 {
        if dice.one_in(8) {
            buffer.syntax ^= Syntax::ICASE.bits() as std::ffi::c_ulong;
        }
        if dice.one_in(8) {
            buffer.translate = translation(dice);
        }
        let call = Call::new(&expression, dice);
        let (text, is_translated) = (call.text.escape_ascii(), buffer.translate.is_some());
        let case = format!("{case}, translated: {is_translated}, {banned:?}, on {text}: {call:?}");
        call.check(&mut buffer, banned, &case);
    }
}

fn translation(dice: &mut Dice) -> Option<Box<Table>> {
    let map = |map: &dyn Fn(u8) -> u8| Some(Box::new(std::array::from_fn(|byte| map(byte as u8))));
    match dice.below(6) {
        3 => map(&|byte| byte.to_ascii_lowercase()),
        4 => map(&|byte| byte.to_ascii_uppercase()),
        5 => {
            let [from, to] = [(); 2].map(|()| dice.pick(b"abs \n*\xc3\xa9\0"));
            map(&|byte| if byte == from { to } else { byte })
        }
        _ => None,
    }
}

/// Gives the buffer no fastmap, one to be filled on demand, or a filled one. Returns the byte that
/// it took out of a filled one, where that forbids starts.
fn attach_fastmap(buffer: &mut Buffer, dice: &mut Dice) -> Option<u8> {
    buffer.fastmap = dice.one_in(2).then(|| Box::new([dice.byte(); 256]));
    if buffer.fastmap.is_none() || dice.one_in(2) {
        return None;
    }
    assert_eq!(buffer.compile_fastmap(), 0);
    let byte = dice.pick(b"zab ");
    let was_set = std::mem::take(&mut buffer.fastmap.as_mut()?[usize::from(byte)]) != 0;
    (was_set && buffer.flags & buffer::CAN_BE_NULL == 0).then_some(byte)
}

impl Call {
    const CALLERS_FLAGS: u8 = buffer::REGS_REALLOCATE
        | buffer::REGS_FIXED
        | buffer::NO_SUB
        | buffer::NOT_BOL
        | buffer::NOT_EOL
        | buffer::NEWLINE_ANCHOR;

    fn new(expression: &Expression, dice: &mut Dice) -> Self {
        let longest =
            if expression.has_references { LONGEST_WITH_REFERENCES } else { LONGEST_SUBJECT };
        let text = expression.subject(dice, longest);
        let len = text.len() as i32;
        let offset = |dice: &mut Dice| {
            let inside = dice.below(text.len() + 1) as i32;
            dice.pick(&[0, inside, inside, inside, len, len, len + 1, i32::MAX])
        };
        let allocation = dice.pick(&[0, buffer::REGS_REALLOCATE, buffer::REGS_FIXED]);
        let anchors = dice.byte() & (buffer::NOT_BOL | buffer::NOT_EOL | buffer::NEWLINE_ANCHOR);
        Self {
            cut_and_stop: dice.one_in(2).then(|| (dice.below(text.len() + 1), offset(dice))),
            start: if dice.one_in(32) { dice.pick(&[-1, i32::MIN]) } else { offset(dice) },
            range: match dice.below(4) {
                0 | 1 => Some(offset(dice)),
                2 => Some(!offset(dice)),
                _ => None,
            },
            flags: allocation | anchors | if dice.one_in(8) { buffer::NO_SUB } else { 0 },
            // The library ignores unallocated registers, so arrays there would leak.
            registers: (!dice.one_in(4)).then(|| if allocation == 0 { 0 } else { dice.below(6) }),
            text,
        }
    }

    /// The starts that the call may try, in order.
    fn starts(&self) -> Vec<usize> {
        let Some(first) = usize::try_from(self.start).ok().filter(|&at| at <= self.text.len())
        else {
            return Vec::new();
        };
        match first.saturating_add_signed(self.range.unwrap_or(0) as isize).min(self.text.len()) {
            last if last < first => (last..=first).rev().collect(),
            last => (first..=last).collect(),
        }
    }

    fn match_at(&self, buffer: &mut Buffer, start: usize, case: &str) -> Option<Found> {
        let mut registers = Registers::new(buffer.re_nsub + 1);
        buffer.flags =
            buffer.flags & !(buffer::NO_SUB | buffer::REGS_REALLOCATE) | buffer::REGS_FIXED;
        let (uncut, at) = (self.cut_and_stop.map(|(_, stop)| (0, stop)), Starts::At(start as i32));
        let length = buffer.search(&self.text, uncut, at, Some(&mut registers));
        assert!(length >= -1, "re_match fails at {start}: {case}");
        (length >= 0).then(|| Found { start, length, spans: registers.spans() })
    }

    fn check(&self, buffer: &mut Buffer, banned: Option<u8>, case: &str) {
        buffer.flags = buffer.flags & !Self::CALLERS_FLAGS | self.flags;
        let mut registers = self.registers.map(Registers::new);
        let before = registers.as_ref().map(Registers::spans);
        let how =
            self.range.map_or(Starts::At(self.start), |range| Starts::Over(self.start, range));
        let result = buffer.search(&self.text, self.cut_and_stop, how, registers.as_mut());
        let after = registers.as_ref().map(Registers::spans);

        let mut starts = self.starts();
        if starts.len() > 1 && banned.is_some() {
            let translate =
                |&byte: &u8| buffer.translate.as_ref().map_or(byte, |t| t[byte as usize]);
            starts.retain(|&start| self.text.get(start).map(translate) != banned);
        }
        let Some(found) = starts.into_iter().find_map(|start| self.match_at(buffer, start, case))
        else {
            return assert_eq!((result, after), (-1, before), "{case}");
        };
        let Found { start, length, mut spans } = found;
        let (start, stop) = (start as i32, self.cut_and_stop.map_or(i32::MAX, |(_, stop)| stop));
        assert_eq!(spans[0], (start, start + length), "{case}");
        assert!(length == 0 || start + length <= stop.min(self.text.len() as i32), "{case}");
        assert_eq!(result, if self.range.is_some() { start } else { length }, "{case}");
        match self.registers.filter(|_| self.flags & buffer::NO_SUB == 0) {
            None => assert_eq!(after, before, "{case}"),
            Some(count) => {
                let least = if self.flags & buffer::REGS_FIXED == 0 { spans.len() + 1 } else { 0 };
                spans.resize(count.max(least), (-1, -1));
                assert_eq!(after, Some(spans), "{case}");
            }
        }
    }
}
