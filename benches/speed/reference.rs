//! The checksums that count as right.

use anyhow::{Context, Result, ensure};
use dialex::Mode;

use crate::engines::{Engine, Name, plain_checksum};
use crate::support::locale;
use crate::workload::Workload;

#[derive(Clone, Copy)]
pub struct Reference {
    pub glibc: u64,
    /// The same, unless the POSIX rule picks other groups than glibc's rule.
    pub posix: u64,
}

impl Reference {
    pub fn of(workload: &Workload) -> Result<Self> {
        let name = &workload.name;
        Self::compute(workload).with_context(|| format!("no reference checksum for {name}"))
    }

    fn compute(workload: &Workload) -> Result<Self> {
        locale::set(&workload.locale)?;
        let glibc = Engine::load(Name::Glibc)?.prepare(workload)?()?;
        let has_groups = workload.task.wants_groups();
        let posix = if has_groups { plain_checksum(workload, Mode::Posix)? } else { glibc };
        if posix != glibc {
            // The rule explains the difference only if the same engine can also give glibc's sum.
            let compat = plain_checksum(workload, Mode::Compat)?;
            ensure!(compat == glibc, "glibc gives {glibc}, the plain engine {compat}");
        }
        Ok(Self { glibc, posix })
    }

    pub fn for_engine(self, name: Name) -> u64 {
        if name == Name::Dialex(Mode::Posix) { self.posix } else { self.glibc }
    }
}
