//! Holding dialex, with and without its fast paths, against glibc's answers.

use std::collections::BTreeMap;

use dialex::{Builder, ErrorCode, Mode, Regex, Tuning};

use crate::case::{Answer, Call, Case, Compiled, show};
use crate::departures::excuse;
use crate::difference::{Difference, Outcome};
use crate::oracle::{self, Method, hold_forks};
use crate::setting::Setting;

const MOST_SHOWN: usize = 12;

/// Fails unless every difference from glibc is a known departure.
pub fn assert_agreement(setting: &Setting, cases: &[Case]) {
    let answers = oracle::ask(cases, Method::Search);
    let unanswered = answers.iter().filter(|answer| answer.is_none()).count();
    assert!(unanswered * 100 <= cases.len(), "glibc left {unanswered} cases unanswered");
    let (mut faults, mut excused) = (Vec::new(), BTreeMap::new());
    for (case, theirs) in cases.iter().zip(answers) {
        let ours = match consistent_answer(setting, case) {
            Ok(ours) => ours,
            Err(fault) => {
                faults.push(fault);
                continue;
            }
        };
        for difference in theirs.iter().flat_map(|theirs| differences(setting, case, &ours, theirs))
        {
            let Difference { subject, ours, theirs, .. } = &difference;
            match excuse(&difference) {
                Some(name) => *excused.entry(name).or_insert(0) += 1,
                None => {
                    faults.push(format!("{case} on {}: {ours:?}, glibc {theirs:?}", show(subject)))
                }
            }
        }
    }
    println!("{} cases, {unanswered} unanswered by glibc, excused: {excused:?}", cases.len());
    faults.sort_by_key(String::len);
    let shortest = faults[..faults.len().min(MOST_SHOWN)].join("\n");
    assert!(faults.is_empty(), "{} differences, among them:\n{shortest}", faults.len());
}

fn differences<'a>(
    setting: &'a Setting,
    case: &'a Case,
    ours: &Answer,
    theirs: &Answer,
) -> Vec<Difference<'a>> {
    let difference = |subject, ours, theirs| Difference { setting, case, subject, ours, theirs };
    let compiled = |answer: &Answer| match answer {
        Ok(compiled) => Outcome::Groups(compiled.groups),
        Err(code) => Outcome::Error(*code),
    };
    match (ours, theirs) {
        _ if compiled(ours) != compiled(theirs) => {
            vec![difference(&[], compiled(ours), compiled(theirs))]
        }
        (Ok(ours), Ok(theirs)) => (case.subjects.iter().zip(&ours.spans).zip(&theirs.spans))
            .filter(|((_, ours), theirs)| ours != theirs)
            .map(|((subject, ours), theirs)| {
                difference(subject, Outcome::Match(ours.clone()), Outcome::Match(theirs.clone()))
            })
            .collect(),
        _ => Vec::new(),
    }
}

/// The answer of the plain engines, or how a faster way to it differs. Nothing excuses that.
fn consistent_answer(setting: &Setting, case: &Case) -> Result<Answer, String> {
    let builder = Builder::new(case.call.syntax())
        .mode(Mode::Compat)
        .newline_anchor(case.call.newline_anchor());
    let plain = match builder.tuning(Tuning::PLAIN).build(&case.pattern) {
        Ok(regex) => regex,
        Err(error) => return Ok(Err(code(case.call, error.code()))),
    };
    let spans: Vec<_> = case.subjects.iter().map(|subject| plain.find(subject).unwrap()).collect();
    let eager = Tuning { eager: true, ..Tuning::default() };
    let others = [
        ("default", builder.build(&case.pattern).unwrap()),
        ("eager", builder.tuning(eager).build(&case.pattern).unwrap()),
        ("DFA", by_name(setting, builder.tuning(Tuning { backtrack: false, ..eager }), case)),
    ];
    for (tuning, regex) in others {
        for (subject, span) in case.subjects.iter().zip(&spans) {
            let found = (regex.find(subject).unwrap(), regex.is_match(subject).unwrap());
            if found != (span.clone(), span.is_some()) {
                let subject = show(subject);
                return Err(format!("{case} on {subject}: {tuning} {found:?}, plain {span:?}"));
            }
        }
    }
    Ok(Ok(Compiled { groups: plain.group_count(), spans }))
}

/// Compiles in the locale by its name where it has one, and not as the thread's.
fn by_name(setting: &Setting, builder: Builder<'static>, case: &Case) -> Regex {
    let has_name = setting.ctype == setting.collate;
    let _guard = hold_forks();
    if has_name { builder.locale(setting.ctype) } else { builder }.build(&case.pattern).unwrap()
}

fn code(call: Call, code: ErrorCode) -> i32 {
    match (call, code) {
        (Call::Posix(_), ErrorCode::RightParen) => ErrorCode::Paren as i32,
        _ => code as i32,
    }
}
