//! Names, flags, properties and the rest that the enhanced syntax takes from Perl.

use dialex::{Builder, ErrorCode, Syntax};

use crate::enhanced::{ERE, check, enhanced, spans};

fn unicode() -> Builder<'static> {
    enhanced(ERE).locale("C.UTF-8")
}

#[test]
fn a_named_group_has_a_number_too() {
    let cases = [
        (r"(?<year>\d{4})-(?P<month>\d\d)", "on 2031-07", "(3..10)(3..7)(8..10)"),
        (r#"(?<q>['"]).*\k<q>"#, r#"'a"b' "#, "(0..5)(0..1)"),
        (r"(?P<größe>.)(?P=größe)+\1", "abbbb", "(1..5)(1..2)"),
    ];
    check(unicode(), &cases);
    check(enhanced(Syntax::SED), &[(r"\(?<n>.\)\(?P=n\)\k<n>", "abbb", "(1..4)(1..2)")]);

    let regex = enhanced(ERE).build("(?<a>x)(y)(?<b>z)?").unwrap();
    assert!(regex.capture_names().eq([None, Some("a"), None, Some("b")]));
    assert_eq!(["a", "b", "c", ""].map(|it| regex.group_index(it)), [Some(1), Some(3), None, None]);
    let groups = regex.captures_iter("-xy").next().unwrap().unwrap();
    assert_eq!(["a", "b", "c"].map(|name| groups.name(name)), [Some(1..2), None, None]);
}

#[test]
fn a_name_reaches_any_group() {
    let pattern = |count: usize| {
        let groups: String = (0..count).map(|n| format!("()(?<g{n}>[ab]c*?)")).collect();
        let references: String = (0..count).rev().map(|n| format!(r"\k<g{n}>")).collect();
        format!("^{}{groups}-{references}$", "()".repeat(9))
    };
    let half = "abbabaaabbbaabababbaaab";
    let mirrored: String = half.chars().rev().collect();
    for list in ["", "(x)\\1\n"] {
        for tuning in [dialex::Tuning::default(), dialex::Tuning::PLAIN] {
            let builder = enhanced(ERE).pattern_list(true).tuning(tuning);
            let regex = builder.build(format!("{list}{}", pattern(23))).unwrap();
            assert!(regex.is_match(format!("{half}-{mirrored}")).unwrap());
            assert!(!regex.is_match(format!("{half}-{half}")).unwrap());
        }
    }
    assert_eq!(enhanced(ERE).build(pattern(24)).unwrap_err().code(), ErrorCode::Size);
}

#[test]
fn a_flag_lasts_to_the_end_of_its_group() {
    let cases = [
        ("a(?i:b)c", "ABc aBC aBc", "(8..11)"),
        ("(a(?i)b|c)d", "CD Cd", "(3..5)(3..4)"),
        ("(?i)a(?-i)b(?i)é", "ABÉ AbÉ", "(5..9)"),
        ("(?m)^b$", "a\nb\nc", "(2..3)"),
        ("(?-s)#.*(?s:.)", "#a\nb\n", "(0..3)"),
        ("(?x) a \\  b+ ? [ ] # note\n c (?-x: )", "a b c ", "(0..6)"),
        ("a(?#note)+(?#)b", "aab", "(0..3)"),
        (r"(a)(?i:\1)\1", "aAA aAa", "(4..7)(4..5)"),
        (r"(?i:(é))\1", "éÉ ÉÉ", "(5..9)(5..7)"),
        (r"(s+)(?i)\1$", "ssſS", "(0..5)(0..2)"),
    ];
    check(unicode(), &cases);
    check(
        enhanced(ERE | Syntax::ICASE),
        &[("(?-i)a", "Aa", "(1..2)"), ("b(?-i:a)", "BABa", "(2..4)")],
    );
    check(enhanced(ERE).newline_anchor(true), &[("(?-m)^a|b$", "\nab\nb", "(4..5)")]);
    check(enhanced(ERE).pattern_list(true), &[("(?i)a\nb", "BA", "(1..2)")]);
    check(enhanced(Syntax::SED), &[(r"\(?ix\) ^ a \(?#b\) $ ", "A", "(0..1)")]);
}

/// A flag that changes midway gives each set its own way with case, where subjects are not mapped.
#[test]
fn a_scoped_flag_ignores_case_as_the_option_does() {
    let atoms =
        ["s", "É", "ǆ", "[r-t]", "[^é]", r"\W", "[[:lower:]]", r"\p{Ll}", r"[\W\d]", r"(.)\1"];
    let subjects = ["sS", "ſs", "Éé", "éſ", "ǅǄ", "1T", "-1", "ıIi", "ßẞ"];
    let patterns = atoms.iter().flat_map(|a| atoms.map(|b| format!("{a}{b}")));
    let patterns: Vec<_> = patterns.collect();
    let scoped: Vec<_> = patterns.iter().map(|pattern| format!("(?i:{pattern})")).collect();
    let mapped = enhanced(ERE | Syntax::ICASE).locale("C.UTF-8");
    let sets = [mapped.build_set(&patterns).unwrap(), unicode().build_set(&scoped).unwrap()];
    for subject in subjects {
        assert_eq!(sets[0].matches(subject).unwrap(), sets[1].matches(subject).unwrap());
        for (pattern, scoped) in patterns.iter().zip(&scoped) {
            check(unicode(), &[(scoped, subject, &spans(mapped, pattern, subject.as_bytes()))]);
        }
    }
}

#[test]
fn anchors_of_the_text_and_line_breaks() {
    let cases = [
        (r"\Aa", "b\na", ""),
        (r"a\z", "a\na", "(2..3)"),
        (r"a\Z", "a\na\n", "(2..3)"),
        (r"\s*\Z", "a \n", "(1..3)"),
        (r"a\h+b", "a \t\u{a0}b", "(0..6)"),
        (r"a\R{4}b", "a\r\n\r\u{2028}\nb", "(0..9)"),
        (r"\R\n|\R{2}", "\r\n", ""),
    ];
    check(unicode().newline_anchor(true), &cases);
    check(enhanced(ERE), &[(r"\R|\h|\p{Any}", b"\x85\xa0", "")]);
    let set = enhanced(ERE).tuning(dialex::Tuning { eager: true, ..Default::default() });
    let set = set.build_set([r".\Z", r"(?m)^.$", r"^.\R."]).unwrap();
    assert_eq!(set.matches("a\nb\n").unwrap(), [0, 1, 2]);
}

#[test]
fn properties_are_unicodes() {
    let cases = [
        (r"\p{L}+", "12 größe", "(3..10)"),
        (r"\p{Greek}\p{sc=Grek}\p{ script = greek }", "aλόγ", "(1..7)"),
        (r"[\p{Lu}\d]+", "éÉ7a", "(2..5)"),
        (r"\PL\p{^Letter}[^\P{Nd}]", "éa1-٣", "(3..7)"),
        (r"(?i)\p{Lu}+", "1éÉ中", "(1..5)"),
        (r"\p{old italic}", "a𐌀", "(1..5)"),
    ];
    check(unicode(), &cases);
    // The two libraries may know different versions of Unicode, so only old characters are compared.
    let text: String = ('\0'..'\u{250}')
        .chain("ʰ\u{300}\u{903}\u{20dd}Ⅳ\u{2028}\u{2029}\u{e000}\u{ffff}Ж".chars())
        .collect();
    let names = "L Lu Ll Lt Lm Lo LC M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po S Sm Sc Sk So \
        Z Zs Zl Zp C Cc Cf Co Cn Any Latin Cyrillic Common Inherited Currency_Symbol";
    for pattern in names.split(' ').map(|name| format!(r"\p{{{name}}}")) {
        let (ours, theirs) =
            (unicode().build(&pattern).unwrap(), regex::Regex::new(&pattern).unwrap());
        let expected = theirs.find_iter(&text).map(|found| found.range());
        assert!(ours.find_iter(&text).map(Result::unwrap).eq(expected), "{pattern}");
    }
}
