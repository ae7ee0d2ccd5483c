//! What edits cost, how many are allowed, and which of two sets of them is better.

/// What an approximate search may change, and at what cost.
///
/// An insertion is an extra character in the text, a deletion a missing one, and a substitution a
/// wrong one. A limit of `u32::MAX` is none.
///
/// ```
/// # use dialex::Tolerance;
/// let two_wrong_characters = Tolerance { max_insertions: 0, max_deletions: 0, ..Tolerance::edits(2) };
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tolerance {
    /// The cost of each insertion.
    pub insertion_cost: u32,
    /// The cost of each deletion.
    pub deletion_cost: u32,
    /// The cost of each substitution.
    pub substitution_cost: u32,
    /// The most that all edits of a match may cost.
    pub max_cost: u32,
    /// The most insertions in a match.
    pub max_insertions: u32,
    /// The most deletions in a match.
    pub max_deletions: u32,
    /// The most substitutions in a match.
    pub max_substitutions: u32,
    /// The most edits of all three kinds in a match.
    pub max_edits: u32,
}

impl Tolerance {
    /// Up to `count` edits of any kind, at a cost of 1 each.
    pub const fn edits(count: u32) -> Self {
        Self {
            insertion_cost: 1,
            deletion_cost: 1,
            substitution_cost: 1,
            max_cost: UNLIMITED,
            max_insertions: UNLIMITED,
            max_deletions: UNLIMITED,
            max_substitutions: UNLIMITED,
            max_edits: count,
        }
    }

    /// A quick bound on the edits of a match, which disregards the limits on each kind.
    #[inline(always)]
    pub(super) fn most_edits(&self) -> u32 {
        let cheapest = self.insertion_cost.min(self.deletion_cost).min(self.substitution_cost);
        self.max_edits.min(affordable(self.max_cost, cheapest))
    }
}

/// How an approximate match differs from the pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Edits {
    /// What they cost together.
    pub cost: u32,
    /// The extra characters in the text.
    pub insertions: u32,
    /// The missing ones.
    pub deletions: u32,
    /// The wrong ones.
    pub substitutions: u32,
}

const UNLIMITED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Edit {
    Insertion,
    Deletion,
    Substitution,
}

/// The edits on one path. Of two with the same cost, the one with fewer edits is better, and then
/// the one with fewer insertions and deletions. Adding the same edits to both keeps their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tally {
    pub cost: u32,
    pub total: u32,
    /// By [`Edit`].
    pub counts: [u32; 3],
}

impl From<Tally> for Edits {
    fn from(Tally { cost, counts: [insertions, deletions, substitutions], .. }: Tally) -> Self {
        Self { cost, insertions, deletions, substitutions }
    }
}

/// A [`Tolerance`] whose limits on counts are only those that the limit on cost does not imply.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    /// By [`Edit`]; `None` for one that no match can have.
    costs: [Option<u32>; 3],
    max_cost: u32,
    max_total: u32,
    max_counts: [u32; 3],
}

/// How many edits at `cost` each fit into `budget`.
#[inline]
fn affordable(budget: u32, cost: u32) -> u32 {
    if cost == 1 { budget } else { budget.checked_div(cost).unwrap_or(UNLIMITED) }
}

impl Allowance {
    #[inline]
    pub fn new(it: &Tolerance) -> Self {
        let prices = [it.insertion_cost, it.deletion_cost, it.substitution_cost];
        let limits = [it.max_insertions, it.max_deletions, it.max_substitutions];
        let (mut costs, mut dearest, mut sum) = ([None; 3], 0, 0_u32);
        for (kind, (price, limit)) in prices.into_iter().zip(limits).enumerate() {
            if limit.min(it.max_edits) > 0 && price <= it.max_cost {
                costs[kind] = Some(price);
                (dearest, sum) =
                    (price.max(dearest), sum.saturating_add(price.saturating_mul(limit)));
            }
        }
        let max_cost = it.max_cost.min(sum).min(dearest.saturating_mul(it.max_edits));
        let unless_implied = |limit, cost: Option<u32>| match cost {
            Some(cost) if limit < affordable(max_cost, cost) => limit,
            _ => UNLIMITED,
        };
        Self {
            costs,
            max_cost,
            max_total: unless_implied(it.max_edits, costs.into_iter().flatten().min()),
            max_counts: std::array::from_fn(|kind| unless_implied(limits[kind], costs[kind])),
        }
    }

    /// The cost of the cheapest edit, unless none is allowed.
    #[inline]
    pub fn cheapest(&self) -> Option<u32> {
        self.costs.into_iter().flatten().min()
    }

    /// The most edits that a match can have.
    #[inline]
    pub fn most_edits(&self) -> u32 {
        let of_kind = |kind: usize| self.costs[kind].map_or(0, |_| self.max_counts[kind]);
        let sum = (0..3).map(of_kind).fold(0, u32::saturating_add);
        self.cheapest()
            .map_or(0, |cost| affordable(self.max_cost, cost))
            .min(sum)
            .min(self.max_total)
    }

    /// Whether a dearer path may be the only one that stays within the limits.
    #[inline]
    pub fn limits_counts(&self) -> bool {
        self.max_total != UNLIMITED || self.max_counts != [UNLIMITED; 3]
    }

    /// The cost of every edit, if that makes the cost of a match a multiple of its edit distance.
    #[inline]
    pub fn uniform_cost(&self) -> Option<u32> {
        let cost = self.costs[0]?;
        (cost > 0 && self.costs == [Some(cost); 3] && !self.limits_counts()).then_some(cost)
    }

    pub fn without_counts(&self) -> Self {
        Self { max_total: UNLIMITED, max_counts: [UNLIMITED; 3], ..*self }
    }

    pub fn up_to(&self, cost: u32) -> Self {
        Self { max_cost: self.max_cost.min(cost), ..*self }
    }

    /// `tally` with one more edit, if that is allowed.
    #[inline(always)]
    pub fn add(&self, mut tally: Tally, edit: Edit) -> Option<Tally> {
        let kind = edit as usize;
        tally.cost = tally.cost.checked_add(self.costs[kind]?)?;
        tally.total = tally.total.checked_add(1)?;
        tally.counts[kind] += 1;
        let is_allowed = tally.cost <= self.max_cost
            && tally.total <= self.max_total
            && tally.counts[kind] <= self.max_counts[kind];
        is_allowed.then_some(tally)
    }

    pub fn allows(&self, tally: &Tally) -> bool {
        tally.total <= self.max_total && (0..3).all(|it| tally.counts[it] <= self.max_counts[it])
    }

    /// Whether `ours` leaves as much of each limit on counts as `theirs`.
    #[inline]
    pub fn is_as_frugal(&self, ours: &Tally, theirs: &Tally) -> bool {
        let compares = |limit, ours, theirs| limit == UNLIMITED || ours <= theirs;
        compares(self.max_total, ours.total, theirs.total)
            && (0..3).all(|it| compares(self.max_counts[it], ours.counts[it], theirs.counts[it]))
    }
}
