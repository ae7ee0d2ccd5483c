//! A random grammar, in which the texts are described.
//!
//! `[name]` starts a rule. Each line after it is a weight, a space and a template, in which `⏎` is
//! a newline, `⇥` a tab, `␣` a space at the end, and these stand for random text:
//!
//! | Slot | Text |
//! |---|---|
//! | `«name»` | one template of that rule, or a word of that language |
//! | `«^name»`, `«!name»` | the same with a capital letter, or all in capitals |
//! | `«name*2-5»` | the same, two to five times |
//! | `«a\|b\|c»` | one of these |
//! | `«01-28»` | a number, at least as wide as the first |
//!
//! The rules `xx.common` (real words by frequency) and `xx.coined` make the language `xx`.
//! The grammar is part of the program, so a fault in it is a panic.

use std::collections::HashMap;

use fastrand::Rng;

use super::lexicon::Lexicon;

#[derive(Default)]
pub struct Grammar {
    /// Each template is listed as often as its weight says.
    rules: HashMap<&'static str, Vec<&'static str>>,
    lexicons: HashMap<&'static str, Lexicon>,
}

impl Grammar {
    pub fn parse(source: &'static str, rng: &mut Rng) -> Self {
        let mut grammar = Self::default();
        let mut languages = Vec::new();
        let mut rule = "";
        for line in source.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            if let Some(name) = line.strip_prefix('[') {
                rule = name.trim_end_matches(']');
                languages.extend(rule.strip_suffix(".common"));
            } else {
                let (weight, template) = line.split_once(' ').unwrap_or((line, ""));
                let weight = weight.parse().unwrap_or_else(|_| panic!("no weight in {line:?}"));
                grammar.rules.entry(rule).or_default().extend(vec![template; weight]);
            }
        }
        for language in languages {
            let common = grammar.rules[&*format!("{language}.common")].join(" ");
            let coined = format!("{language}.coined");
            let lexicon = Lexicon::new(&common, || grammar.text_of(&coined, rng));
            grammar.lexicons.insert(language, lexicon);
        }
        grammar
    }

    pub fn lexicon(&self, language: &str) -> &Lexicon {
        &self.lexicons[language]
    }

    /// Appends random text for what stands between `«` and `»`.
    pub fn expand(&self, slot: &str, rng: &mut Rng, out: &mut String) {
        if slot.contains('|') {
            let choices: Vec<_> = slot.split('|').collect();
            push_literal(pick(&choices, rng), out);
        } else if let Some((name, range)) = slot.split_once('*') {
            for _ in 0..number(range, rng).unwrap_or_else(|| panic!("no range in «{slot}»")) {
                self.expand(name, rng, out);
            }
        } else if let Some(name) = slot.strip_prefix('^') {
            let text = self.text_of(name, rng);
            let mut characters = text.chars();
            out.extend(characters.next().into_iter().flat_map(char::to_uppercase));
            out.extend(characters);
        } else if let Some(name) = slot.strip_prefix('!') {
            *out += &self.text_of(name, rng).to_uppercase();
        } else if let Some(value) = number(slot, rng) {
            *out += &format!("{value:0width$}", width = slot.find('-').unwrap_or(0));
        } else if let Some(lexicon) = self.lexicons.get(slot) {
            *out += lexicon.draw(rng);
        } else {
            let templates = self.rules.get(slot).unwrap_or_else(|| panic!("no rule «{slot}»"));
            self.fill(pick(templates, rng), rng, out);
        }
    }

    fn fill(&self, mut template: &str, rng: &mut Rng, out: &mut String) {
        while let Some((literal, rest)) = template.split_once('«') {
            let (slot, rest) = rest.split_once('»').expect("every slot is closed");
            push_literal(literal, out);
            self.expand(slot, rng, out);
            template = rest;
        }
        push_literal(template, out);
    }

    fn text_of(&self, slot: &str, rng: &mut Rng) -> String {
        let mut text = String::new();
        self.expand(slot, rng, &mut text);
        text
    }
}

fn pick<'a>(choices: &[&'a str], rng: &mut Rng) -> &'a str {
    choices[rng.u32(..choices.len() as u32) as usize]
}

/// A number in `range`, if that is spelled like `3-7`.
fn number(range: &str, rng: &mut Rng) -> Option<u32> {
    let (least, most) = range.split_once('-')?;
    Some(rng.u32(least.parse::<u32>().ok()?..=most.parse::<u32>().ok()?))
}

fn push_literal(literal: &str, out: &mut String) {
    out.extend(literal.chars().map(|character| match character {
        '⏎' => '\n',
        '⇥' => '\t',
        '␣' => ' ',
        other => other,
    }));
}
