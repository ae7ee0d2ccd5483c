//! A compiled pattern, and the way from a call to an engine.
//!
//! ```text
//! kernel ─▶ if it passes: prefilter ─▶ backtracker or DFA ─▶ plain engine, if that gives up
//! ```
//!
//! A new pattern has no [kernel](crate::kernel), so all its searches are general ones: see
//! [`general`]. [`engines`] holds what has been built for those. Any fast path gives up by one
//! rule, that of its [`Budget`](crate::engine::Budget).

mod approximate;
mod around;
mod automata;
mod backward;
mod crlf;
mod engines;
mod general;
mod minimal;
mod partial;
mod pieces;
mod references;
mod searcher;
mod series;
mod terminated;
mod watched;
mod wide;

pub(crate) use approximate::Approximation;
pub use approximate::{Edits, Tolerance};
pub(crate) use partial::OpenStarts;
pub use partial::Partial;
pub(crate) use pieces::Bounds;
pub use pieces::{Direction, Pieces};
pub(crate) use searcher::Searcher;
pub(crate) use terminated::Measured;
pub use wide::WideChar;
pub(crate) use wide::{BEYOND_UNICODE, InPlace, Transcript, WideInput};

use crate::config::{Config, Limits, Mode, Tuning};
use crate::engine::Subject;
use crate::error::Fallible;
use crate::input::{Anchors, Want};
use crate::kernel::{Answer, Call, Kernel, Request, Selector};
use crate::locale::{Charset, Locale};
use crate::prefilter::{Anchor, Prefilter, Starts};
use crate::simd::{Isa, NOWHERE};
use crate::syntax::{self, Failure, Names, Parsed, Syntax};
use crate::tree::Shape;
use crate::util::{ByteSet, Meter};
use around::{LookAround, Prepare};
use crlf::PairRisk;
use engines::Engines;

pub(crate) struct Pattern {
    parsed: Parsed,
    shape: Shape,
    mode: Mode,
    limits: Limits,
    tuning: Tuning,
    isa: Isa,
    pair_risk: PairRisk,
    anchor: Anchor,
    starts: Starts,
    /// It serves until a kernel brings its own.
    prefilter: Prefilter,
    /// Without and with `newline_anchor`.
    selectors: [Selector; 2],
    engines: Engines,
    /// If it has look-around, this takes the place of the general search.
    arounds: Option<Box<dyn LookAround>>,
}

impl Pattern {
    #[inline]
    pub fn compile(
        pattern: &[u8],
        syntax: Syntax,
        config: &Config,
        locale: &Locale,
    ) -> Result<Self, Failure> {
        Self::from_parsed(
            syntax::parse(pattern, syntax, config, locale)?,
            config,
            Some(around::prepare),
        )
    }

    /// The same without the enhanced syntax, for a library that is to link none of that.
    #[inline]
    pub fn compile_standard(
        pattern: &[u8],
        syntax: Syntax,
        config: &Config,
        locale: &Locale,
    ) -> Result<Self, Failure> {
        Self::from_parsed(syntax::parse_standard(pattern, syntax, config, locale)?, config, None)
    }

    #[inline]
    fn from_parsed(
        parsed: Parsed,
        config: &Config,
        prepare: Option<Prepare>,
    ) -> Result<Self, Failure> {
        let groups_opened = parsed.group_count;
        Self::new(parsed, config, prepare)
            .map_err(|error| Failure { error: error.into(), groups_opened })
    }

    #[inline]
    fn new(parsed: Parsed, config: &Config, prepare: Option<Prepare>) -> Fallible<Self> {
        let (Config { mode, limits, tuning, .. }, Parsed { tree, sets, .. }) = (*config, &parsed);
        let (shape, isa) = (Shape::of(tree, sets), Isa::detect(tuning.vector_bits));
        let starts =
            if tuning.prefilter { Starts::new(tree, sets, &shape) } else { Starts::ANYWHERE };
        let pair_risk = PairRisk::of(tree, config);
        let selector = || Selector::new(tree, &tuning, pair_risk == PairRisk::None);
        let arounds =
            prepare.filter(|_| shape.has_arounds()).map(|it| it(&parsed, &shape)).transpose()?;
        let prefilter = match arounds.as_ref().map(|it| it.outline()) {
            _ if !tuning.prefilter => Prefilter::none(&shape, isa),
            outline => {
                let (tree, shape, starts) =
                    outline.map_or((tree, &shape, &starts), |it| (&it.tree, &it.shape, &it.starts));
                Prefilter::quick(tree, sets, shape, starts, isa)
            }
        };
        Ok(Self {
            // Minimal repeats and look-around have one rule, which builds on POSIX's.
            mode: if shape.has_minimal() || shape.has_arounds() { Mode::Posix } else { mode },
            anchor: Anchor::new(tree, sets, &shape, tuning.prefilter)?,
            prefilter,
            arounds,
            selectors: [selector(), selector()],
            engines: Engines::new(&tuning),
            parsed,
            shape,
            limits,
            tuning,
            isa,
            pair_risk,
            starts,
        })
    }

    #[inline]
    pub fn group_count(&self) -> usize {
        self.parsed.group_count
    }

    #[inline(always)]
    pub fn slot_count(&self) -> usize {
        2 * (self.group_count() + 1)
    }

    pub fn names(&self) -> Option<&Names> {
        self.parsed.names.as_deref()
    }

    pub fn memory_limit(&self) -> usize {
        self.limits.memory
    }

    pub fn locale(&self) -> &Charset {
        self.parsed.sets.charset()
    }

    /// False only if no match is empty.
    pub fn can_be_empty(&self) -> bool {
        self.shape.min_len == 0
    }

    /// The bytes of a subject that a match can start before, or a few more.
    pub fn first_bytes(&self) -> ByteSet {
        if self.can_be_empty() { ByteSet::ALL } else { self.shape.first_bytes }
    }

    #[inline(always)]
    pub fn searcher(&self) -> Fallible<Searcher<'_>> {
        Searcher::new(self)
    }

    #[inline(always)]
    fn selector(&self, anchors: Anchors) -> &Selector {
        &self.selectors[usize::from(anchors.newline())]
    }

    /// The kernel for searches with `anchors`, if it has one.
    #[inline(always)]
    pub fn kernel(&self, anchors: Anchors) -> Option<&Kernel> {
        self.selector(anchors).kernels.active()
    }

    /// What a kernel charges for candidates that fail.
    #[inline(always)]
    pub fn meter(&self, anchors: Anchors) -> &Meter {
        &self.selector(anchors).meter
    }

    /// Gives `request` to the kernel, or without one, to the prefilter. [`Searcher::go_on`] completes an answer that is not final.
    ///
    /// There are two `slots`, or all of the pattern's if groups are wanted.
    #[inline(always)]
    pub fn ask_kernel(&self, request: Request, want: Want, slots: &mut [usize]) -> Answer {
        let Request { text, first_start, last_start, anchors, admitted } = request;
        let Selector { kernels, meter } = self.selector(anchors);
        let subject = Subject { text, sets: &self.parsed.sets, anchors, want };
        let call = Call { subject, first_start, candidate: admitted.map_or(NOWHERE, |it| it.1) };
        match admitted.map(|it| it.0).or_else(|| kernels.active()) {
            Some(kernel) if last_start == text.bytes().len() => kernel.search(&call, meter, slots),
            Some(kernel) if last_start == first_start => kernel.search_at(&call, slots),
            _ => self.ask_prefilter(&request.input(), slots),
        }
    }
}
