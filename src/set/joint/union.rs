//! One NFA for the pieces of many patterns.
//!
//! Pieces that begin with the same parts share the states of those, as words do in a trie. So the
//! threads that are alive at once do not grow with the number of patterns.

use super::piece::Piece;
use super::symbols::{Columns, Symbols};
use crate::error::{Exhausted, Fallible};
use crate::locale::Charset;
use crate::nfa::{FAIL, Flavor, Nfa, Op, StateId};
use crate::syntax::Parsed;
use crate::tree::{Kind, Look, NodeId, SetId, Sets, Side, Tree, relax};
use crate::util::Interner;
use crate::util::heap::{self, TryVec};

pub(super) const START: StateId = 1;

#[derive(Clone, Copy)]
pub(super) enum State {
    Fail,
    Set { set: u32, next: StateId },
    Look { look: Look, next: StateId },
    Split(StateId, StateId),
    Match { member: u32 },
}

pub(in crate::set) struct Union {
    pub(super) states: Vec<State>,
    pub(super) sets: Vec<Symbols>,
    pub(super) columns: Columns,
    /// What the assertions ask of the text.
    pub(super) looks: Side,
}

/// The states of one part, numbered as if they were alone. Its exit leads nowhere yet.
struct Template {
    states: Vec<State>,
    entry: StateId,
    exit: StateId,
}

#[derive(Default)]
pub(in crate::set) struct UnionBuilder {
    states: Vec<State>,
    looks: Side,
    /// Each interner numbers the items of the vector after it.
    set_numbers: Interner,
    sets: Vec<Symbols>,
    template_numbers: Interner,
    templates: Vec<Template>,
    /// The trie: an exit and a template give the exit of that template's copy there.
    edge_numbers: Interner,
    exits: Vec<StateId>,
    /// The assertions met so far. A key has their places here.
    assertions: Vec<Look>,
    key: Vec<u32>,
}

impl UnionBuilder {
    pub fn new() -> Fallible<Self> {
        Ok(Self { states: heap::filled(State::Fail, START as usize + 1)?, ..Self::default() })
    }

    pub fn add(&mut self, member: u32, parsed: &Parsed, piece: &Piece) -> Fallible<()> {
        let mut exit = START;
        for &part in piece.parts() {
            let template = self.template(parsed, part)?;
            let (edge, is_new) = self.edge_numbers.intern(&[exit, template])?;
            if is_new {
                let (entry, next_exit) = self.copy(template)?;
                self.attach(exit, entry)?;
                self.exits.try_push(next_exit)?;
            }
            exit = self.exits[edge as usize];
        }
        let matched = self.push(State::Match { member })?;
        self.attach(exit, matched)
    }

    pub fn finish(self, charset: &Charset) -> Fallible<Union> {
        let Self { states, sets, looks, .. } = self;
        Ok(Union { columns: Columns::new(&sets, looks, charset)?, states, sets, looks })
    }

    fn push(&mut self, state: State) -> Fallible<StateId> {
        let id = StateId::try_from(self.states.len()).or(Err(Exhausted::MemoryLimit))?;
        self.states.try_push(state).map(|()| id)
    }

    /// Makes `exit` lead to `entry` too.
    fn attach(&mut self, exit: StateId, entry: StateId) -> Fallible<()> {
        let others = match self.states[exit as usize] {
            State::Fail => FAIL,
            earlier => self.push(earlier)?,
        };
        self.states[exit as usize] = State::Split(entry, others);
        Ok(())
    }

    /// Adds the states of a template, and returns their entry and exit.
    fn copy(&mut self, template: u32) -> Fallible<(StateId, StateId)> {
        let Template { states, entry, exit } = &self.templates[template as usize];
        StateId::try_from(self.states.len() + states.len()).or(Err(Exhausted::MemoryLimit))?;
        let offset = self.states.len() as StateId - 1;
        let moved = |id| if id == FAIL { FAIL } else { id + offset };
        for &state in &states[1..] {
            self.states.try_push(match state {
                State::Set { set, next } => State::Set { set, next: moved(next) },
                State::Look { look, next } => State::Look { look, next: moved(next) },
                State::Split(first, second) => State::Split(moved(first), moved(second)),
                State::Fail | State::Match { .. } => state,
            })?;
        }
        Ok((moved(*entry), moved(*exit)))
    }

    fn assertion(&mut self, look: Look) -> Fallible<u32> {
        let place = self.assertions.iter().take_while(|&&known| known != look).count();
        if place == self.assertions.len() {
            self.assertions.try_push(look)?;
        }
        Ok(place as u32)
    }

    /// The number that the subtree at `part` shares with all that are written alike.
    fn template(&mut self, parsed: &Parsed, part: NodeId) -> Fallible<u32> {
        let nodes = &parsed.tree.nodes()[parsed.tree.subtree(part)];
        self.key.clear();
        for node in nodes {
            let words = match node.kind {
                Kind::Group { .. } | Kind::Minimal => continue,
                Kind::Empty => [0, 0, 0],
                Kind::Set(set) => [1, self.set(&parsed.sets, set)?, 0],
                Kind::Look(look) => [2, self.assertion(look)?, 0],
                Kind::Repeat { min, max } => [3, min, max],
                Kind::Concat { count } => [4, count, 0],
                Kind::Alt { count } => [5, count, 0],
                Kind::BackRef { .. } => unreachable!("a piece has no back-reference"),
            };
            self.key.try_extend(&words)?;
        }
        let (number, is_new) = self.template_numbers.intern(&self.key)?;
        if is_new {
            let mut tree = Tree::with_capacity(nodes.len())?;
            nodes.iter().try_for_each(|node| tree.push(node.kind))?;
            let template = self.compile(&relax(&tree, None)?, &parsed.sets)?;
            self.templates.try_push(template)?;
        }
        Ok(number)
    }

    fn compile(&mut self, relaxed: &Tree, sets: &Sets) -> Fallible<Template> {
        // The size of a piece is bounded already.
        let nfa = Nfa::build(relaxed, Flavor::Forward, usize::MAX)?;
        let mut states = heap::with_capacity(nfa.states.len())?;
        for state in &nfa.states {
            let next = state.next;
            states.try_push(match state.op {
                Op::Set { set, .. } => State::Set { set: self.set(sets, set)?, next },
                Op::Look(look) => {
                    self.looks = self.looks | look.needs();
                    State::Look { look, next }
                }
                Op::Split { .. } => State::Split(next, state.alt),
                Op::Fail | Op::Match => State::Fail,
                _ => unreachable!("a relaxed tree gives no other states"),
            })?;
        }
        let exit = nfa.accept().expect("some path leads through every tree");
        Ok(Template { states, entry: nfa.start, exit })
    }

    fn set(&mut self, sets: &Sets, set: SetId) -> Fallible<u32> {
        let symbols = Symbols::of(sets, set)?;
        let halves = [symbols.bytes.0, symbols.wide.0]
            .map(|words| words.map(|word| [word as u32, (word >> 32) as u32]));
        let (number, is_new) = self.set_numbers.intern(halves.as_flattened().as_flattened())?;
        if is_new {
            self.sets.try_push(symbols)?;
        }
        Ok(number)
    }
}
