//! What all searches of a pattern share.

use super::glance::Simple;
use crate::config::{Config, Limits, Mode, Tuning};
use crate::engine::span::Resources;
use crate::error::Fallible;
use crate::input::{Anchors, Input};
use crate::prefilter::Prefilter;
use crate::simd::Isa;
use crate::syntax::Parsed;
use crate::tree::Shape;
use crate::util::{ByteSet, RacyOnce};

/// Each cache may have this share of the memory limit.
const CACHE_SHARE: usize = 16;
const TINY_CACHE: usize = 600;

pub(super) struct Program {
    pub parsed: Parsed,
    pub shape: Shape,
    pub mode: Mode,
    pub limits: Limits,
    pub tuning: Tuning,
    pub isa: Isa,
    pub simple: Option<Simple>,
    /// For each [`Goal`](crate::tree::Goal), once some thread has found the pattern hot.
    pub prefilters: [RacyOnce<Option<Prefilter>>; 2],
}

impl Program {
    #[inline]
    pub fn new(parsed: Parsed, config: &Config) -> Fallible<Self> {
        let Config { mode, limits, tuning, .. } = *config;
        Ok(Self {
            shape: Shape::of(&parsed.tree, &parsed.sets)?,
            simple: Simple::new(&parsed).filter(|_| tuning.prefilter),
            isa: Isa::detect(tuning.vector_bits),
            prefilters: [RacyOnce::new(), RacyOnce::new()],
            parsed,
            mode,
            limits,
            tuning,
        })
    }

    /// Whether a match can only start at the start of the text.
    #[inline(always)]
    pub fn starts_at_zero(&self, anchors: Anchors) -> bool {
        self.shape.starts_line && !anchors.newline()
    }

    /// The last start of `input` that is worth trying.
    #[inline(always)]
    pub fn last_start(&self, input: &Input) -> usize {
        if self.starts_at_zero(input.anchors) { 0 } else { input.last_start }
    }

    pub fn cache_capacity(&self) -> usize {
        if self.tuning.tiny_caches { TINY_CACHE } else { self.limits.memory / CACHE_SHARE }
    }

    pub fn resources(&self, cached: bool) -> Resources {
        Resources {
            isa: self.isa,
            memory: self.limits.memory,
            cache: cached.then(|| self.cache_capacity()),
        }
    }

    /// The bytes of a subject that a match can start before, or a few more.
    pub fn first_bytes(&self) -> ByteSet {
        if self.shape.min_len == 0 { ByteSet::ALL } else { self.shape.first_bytes }
    }
}
