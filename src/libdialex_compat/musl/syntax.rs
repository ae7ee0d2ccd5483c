//! Rewrites a pattern from musl's syntax into GNU's extended one, and refuses what musl refuses.
//!
//! No set of syntax bits describes musl's: it has `\d` and `\x41`, lets an assertion be repeated,
//! and has back-references only in basic patterns.

use std::ffi::c_int;
use std::io::Write;

use dialex_core::capi::constants::*;
use dialex_core::platform::{self, Decoded};

type Result<T = ()> = std::result::Result<T, c_int>;

/// musl's `RE_DUP_MAX`.
const MOST_REPEATS: u32 = 255;
/// No byte of a pattern takes more room than this: the two of `\W` become 13.
const MOST_GROWTH: usize = 7;
/// Stands for a character that no text has.
const NEVER: &[u8] = br"\b\B";
const CLASSES: &str = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Atom {
    Repeatable,
    /// It consumes nothing, and GNU's syntax cannot repeat it.
    Assertion,
}

/// An open group. The sets have a bit for each of `\1` to `\9`.
struct Group {
    number: usize,
    visible_at_start: u16,
    visible_in_finished_branches: u16,
}

#[derive(Default)]
struct Rewriter<'a> {
    rest: &'a [u8],
    is_extended: bool,
    /// It has room for the whole result from the start.
    output: Vec<u8>,
    open: Vec<Group>,
    group_count: usize,
    /// The closed groups that are not in another alternative.
    visible: u16,
    highest_reference: usize,
}

/// The terminated pattern, and the number of its groups.
pub fn rewrite(pattern: &[u8], is_extended: bool) -> Result<(Vec<u8>, usize)> {
    let mut rewriter = Rewriter { rest: pattern, is_extended, ..Rewriter::default() };
    let room = pattern.len().saturating_add(1).saturating_mul(MOST_GROWTH);
    rewriter.output.try_reserve_exact(room).or(Err(REG_ESPACE))?;
    rewriter.pattern()?;
    rewriter.output.push(0);
    Ok((rewriter.output, rewriter.group_count))
}

impl<'a> Rewriter<'a> {
    fn eat(&mut self, prefix: &[u8]) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Basic patterns write an operator with a backslash.
    fn eat_operator(&mut self, operator: u8) -> bool {
        if self.is_extended { self.eat(&[operator]) } else { self.eat(&[b'\\', operator]) }
    }

    fn emit(&mut self, text: &[u8]) {
        self.output.extend_from_slice(text);
    }

    /// The next character and its bytes, unless it is invalid or the pattern has ended.
    fn character(&mut self) -> Option<(u32, &'a [u8])> {
        let (code_point, len) = match *self.rest.first()? {
            byte @ ..0x80 => (byte.into(), 1),
            _ => match platform::decode(self.rest) {
                Decoded::Character { code_point, len } => (code_point, len),
                Decoded::Incomplete | Decoded::Invalid => return None,
            },
        };
        Some((code_point, self.rest.split_off(..len)?))
    }

    /// Reads up to `most` digits, and stops early once the value is above `limit`.
    fn number(&mut self, radix: u32, most: usize, limit: u32) -> Option<u32> {
        let mut value = None;
        for _ in 0..most {
            let digit = self.rest.first().and_then(|&byte| char::from(byte).to_digit(radix));
            let Some(digit) = digit.filter(|_| value <= Some(limit)) else { break };
            value = Some(value.unwrap_or(0) * radix + digit);
            self.rest = &self.rest[1..];
        }
        value
    }

    fn pattern(&mut self) -> Result {
        let mut starts_branch = true;
        while !self.rest.is_empty() {
            let leads = std::mem::replace(&mut starts_branch, true);
            if self.eat_operator(b'(') {
                self.open_group()?;
            } else if self.eat_operator(b'|') {
                self.next_branch();
            } else {
                self.piece(leads)?;
                starts_branch = false;
            }
        }
        match self.open.is_empty() {
            false => Err(REG_EPAREN),
            true if self.highest_reference > self.group_count => Err(REG_ESUBREG),
            true => Ok(()),
        }
    }

    fn open_group(&mut self) -> Result {
        self.group_count += 1;
        self.open.try_reserve(1).or(Err(REG_ESPACE))?;
        self.open.push(Group {
            number: self.group_count,
            visible_at_start: self.visible,
            visible_in_finished_branches: 0,
        });
        self.emit(b"(");
        Ok(())
    }

    fn next_branch(&mut self) {
        let finished = std::mem::take(&mut self.visible);
        if let Some(group) = self.open.last_mut() {
            group.visible_in_finished_branches |= finished;
            self.visible = group.visible_at_start;
        }
        self.emit(b"|");
    }

    fn close_group(&mut self) -> Result<Atom> {
        let group = self.open.pop().ok_or(REG_EPAREN)?;
        self.visible |= group.visible_in_finished_branches | 1 << group.number.min(10);
        self.emit(b")");
        Ok(Atom::Repeatable)
    }

    /// An atom and its repeats. It `leads` if it is the first of its branch.
    fn piece(&mut self, leads: bool) -> Result {
        let start = self.output.len();
        let takes_no_star = leads && !self.is_extended && self.rest.starts_with(b"^*");
        let atom = self.atom(leads)?;
        while !takes_no_star && let Some((min, max)) = self.repeat()? {
            // Writing to a vector cannot fail.
            let _ = match (atom, min, max) {
                (Atom::Assertion, 0, _) => {
                    self.output.truncate(start);
                    continue;
                }
                (Atom::Assertion, ..) => continue,
                (_, 0, None) => write!(self.output, "*"),
                (_, 1, None) => write!(self.output, "+"),
                (_, 0, Some(1)) => write!(self.output, "?"),
                (_, _, None) => write!(self.output, "{{{min},}}"),
                (_, _, Some(max)) => write!(self.output, "{{{min},{max}}}"),
            };
        }
        Ok(())
    }

    /// The bounds of the repeat that comes next, if one does.
    fn repeat(&mut self) -> Result<Option<(u32, Option<u32>)>> {
        Ok(if self.eat(b"*") {
            Some((0, None))
        } else if self.eat_operator(b'+') {
            Some((1, None))
        } else if self.eat_operator(b'?') {
            Some((0, Some(1)))
        } else if self.eat_operator(b'{') {
            Some(self.interval().ok_or(REG_BADBR)?)
        } else {
            None
        })
    }

    fn interval(&mut self) -> Option<(u32, Option<u32>)> {
        let count = |this: &mut Self| this.number(10, usize::MAX, MOST_REPEATS);
        let min = count(self)?;
        let max = if self.eat(b",") { count(self) } else { Some(min) };
        let is_valid = (min..=MOST_REPEATS).contains(&max.unwrap_or(min));
        (is_valid && self.eat_operator(b'}')).then_some((min, max))
    }

    fn atom(&mut self, leads: bool) -> Result<Atom> {
        if !(self.is_extended && self.open.is_empty()) && self.eat_operator(b')') {
            return self.close_group();
        }
        let (_, character) = self.character().ok_or(REG_BADPAT)?;
        let trails = matches!(self.rest, [] | [b'\\', b')' | b'|', ..]);
        match character {
            b"[" => self.list()?,
            b"\\" => return self.escape(),
            b"." => self.emit(b"."),
            b"^" if self.is_extended || leads => return Ok(self.assertion(b"^")),
            b"$" if self.is_extended || trails => return Ok(self.assertion(b"$")),
            b"*" | b"+" | b"?" | b"{" if self.is_extended => return Err(REG_BADRPT),
            _ => self.literal(character),
        }
        Ok(Atom::Repeatable)
    }

    fn assertion(&mut self, text: &[u8]) -> Atom {
        self.emit(text);
        Atom::Assertion
    }

    fn literal(&mut self, character: &[u8]) {
        if br"\.[*+?{}()|^$".contains(&character[0]) {
            self.emit(b"\\");
        }
        self.emit(character);
    }

    fn escape(&mut self) -> Result<Atom> {
        let fault = if self.rest.is_empty() { REG_EESCAPE } else { REG_BADPAT };
        let (_, character) = self.character().ok_or(fault)?;
        match *character {
            [b'a'] => self.emit(b"\x07"),
            [b'e'] => self.emit(b"\x1b"),
            [b'f'] => self.emit(b"\x0c"),
            [b'n'] => self.emit(b"\n"),
            [b'r'] => self.emit(b"\r"),
            [b't'] => self.emit(b"\t"),
            // As lists, the negated ones leave out the newline under `REG_NEWLINE`.
            [b'd'] => self.emit(b"[[:digit:]]"),
            [b'D'] => self.emit(b"[^[:digit:]]"),
            [b's'] => self.emit(b"[[:space:]]"),
            [b'S'] => self.emit(b"[^[:space:]]"),
            [b'w'] => self.emit(b"[[:alnum:]_]"),
            [b'W'] => self.emit(b"[^[:alnum:]_]"),
            [look @ (b'b' | b'B' | b'<' | b'>')] => return Ok(self.assertion(&[b'\\', look])),
            [b'x'] => return self.hexadecimal(),
            [b'+' | b'?' | b'{'] if !self.is_extended => return Err(REG_BADRPT),
            [digit @ b'1'..=b'9'] if !self.is_extended => return Ok(self.reference(digit)),
            _ => self.literal(character),
        }
        Ok(Atom::Repeatable)
    }

    /// musl accepts a reference to a group that cannot have matched yet, and takes it as empty.
    fn reference(&mut self, digit: u8) -> Atom {
        let number = usize::from(digit - b'0');
        self.highest_reference = self.highest_reference.max(number);
        if self.visible >> number & 1 == 0 {
            return Atom::Assertion;
        }
        self.emit(&[b'\\', digit]);
        Atom::Repeatable
    }

    /// The rest of `\x41` or `\x{20ac}`.
    fn hexadecimal(&mut self) -> Result<Atom> {
        let is_braced = self.eat(b"{");
        let code_point = self.number(16, if is_braced { 8 } else { 2 }, char::MAX.into());
        if is_braced && !self.eat(b"}") {
            return Err(REG_EBRACE);
        }
        let encoded = code_point.filter(|&wide| wide != 0).and_then(platform::encode);
        let Some((bytes, len)) = encoded else { return Ok(self.assertion(NEVER)) };
        self.literal(&bytes[..len]);
        Ok(Atom::Repeatable)
    }

    fn list(&mut self) -> Result {
        let opener: &[u8] = if self.eat(b"^") { b"[^" } else { b"[" };
        self.emit(opener);
        let mut is_first = true;
        while is_first || !self.eat(b"]") {
            match self.rest {
                [] => return Err(REG_EBRACK),
                [b'[', b'.' | b'=', ..] => return Err(REG_ECOLLATE),
                [b'[', b':', ..] => self.class()?,
                // Inside a list, a hyphen must be last or start a range.
                [b'-', after @ ..] if !is_first && !after.starts_with(b"]") && !is_range(after) => {
                    return Err(REG_ERANGE);
                }
                _ => self.range()?,
            }
            is_first = false;
        }
        self.emit(b"]");
        Ok(())
    }

    fn class(&mut self) -> Result {
        let (start, after) = (self.rest, &self.rest[2..]);
        let is_named = |name: &&str| {
            after.strip_prefix(name.as_bytes()).is_some_and(|rest| rest.starts_with(b":]"))
        };
        let name = CLASSES.split(' ').find(is_named).ok_or(REG_ECTYPE)?;
        let class;
        (class, self.rest) = start.split_at(name.len() + "[::]".len());
        self.emit(class);
        Ok(())
    }

    /// A character, or a range of them.
    fn range(&mut self) -> Result {
        let (first, character) = self.character().ok_or(REG_BADPAT)?;
        self.member(character);
        if is_range(self.rest) {
            self.eat(b"-");
            let last = self.character().filter(|&(last, _)| first <= last).ok_or(REG_ERANGE)?;
            self.emit(b"-");
            self.member(last.1);
        }
        Ok(())
    }

    fn member(&mut self, character: &[u8]) {
        match *character {
            [special @ (b'[' | b']' | b'^' | b'-')] => self.emit(&[b'[', b'.', special, b'.', b']']),
            _ => self.emit(character),
        }
    }
}

/// Whether what follows a member of a list makes it the start of a range.
fn is_range(after: &[u8]) -> bool {
    after.starts_with(b"-") && !after.starts_with(b"-]")
}
