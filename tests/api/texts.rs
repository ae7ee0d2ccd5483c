//! Partial searches, streams and pieces.

use std::io::{self, Read};
use std::ops::Range;

use dialex::Partial::{Match, More, NoMatch};
use dialex::{Captures, ErrorCode, Pieces, Regex, StreamMatch};

use crate::seeds::{Random, scale};
use crate::{extended, locales};

type Groups = Vec<Option<Range<u64>>>;

fn regex(pattern: &str) -> Regex {
    extended().enhanced(true).locale("C.UTF-8").build(pattern).unwrap()
}

fn groups(captures: Captures) -> Groups {
    captures.iter().map(|span| span.map(|it| it.start as u64..it.end as u64)).collect()
}

fn streamed<'t>(regex: &Regex, chunks: impl Iterator<Item = &'t [u8]>, text: &[u8]) -> Vec<Groups> {
    let (mut stream, mut all) = (regex.stream(), Vec::new());
    let mut note = |found: StreamMatch| {
        for (span, bytes) in found.iter().flatten() {
            assert!(bytes == &text[span.start as usize..span.end as usize], "{regex}");
        }
        all.push(found.iter().map(|group| Some(group?.0)).collect());
    };
    chunks.for_each(|chunk| stream.feed(chunk, &mut note).unwrap());
    stream.finish(note).unwrap();
    all
}

/// A text, and where each piece starts and the last ends. It notes the furthest offset asked for.
struct Rope<'a>(&'a [u8], Vec<usize>, usize);

impl Pieces for Rope<'_> {
    fn text_len(&self) -> usize {
        self.0.len()
    }

    fn piece_at(&mut self, offset: usize) -> Option<(usize, &[u8])> {
        self.2 = self.2.max(offset);
        let next = self.1.partition_point(|&start| start <= offset);
        Some((self.1[next - 1], &self.0[self.1[next - 1]..self.1[next]]))
    }
}

#[test]
fn a_partial_answer_comes_as_soon_as_it_is_sure() {
    for (pattern, text, expected) in [
        ("abc", "xabc", Match(1..4)),
        ("abc", "xab", More(1)),
        ("abc", "xyz", More(3)),
        ("ab*", "xabb", More(1)),
        ("ab*", "xabb ", Match(1..4)),
        ("abcd|c", "abc", More(0)),
        ("", "", Match(0..0)),
        ("^ab", "a", More(0)),
        ("^ab", "b", NoMatch),
        ("a$", "aa", More(1)),
        (r"a\>", "a", More(0)),
        (r"a\>", "a ", Match(0..1)),
        (r"a\Z", "a\n", More(0)),
        (r"a\Z", "a\nb", More(3)),
        (r"(?m)^a", "b\na", Match(2..3)),
        (r"a\R", "a\r", More(0)),
        (r"(\w)\1", "abb", Match(1..3)),
        (r"(\w+) \1", "so s", More(0)),
        ("<.*?>", "a<b>", Match(1..4)),
        ("<.*?>", "a<b", More(1)),
        ("<.*?>$", "a<b>", More(1)),
        ("a(?=bc)", "ab", More(0)),
        ("a(?=bc)", "abc", Match(0..1)),
        ("a(?!bc)", "abd", Match(0..1)),
        ("(?<=x)a", "xa", Match(1..2)),
        (r"(?<=x\b)-*", "x", More(1)),
        ("(?<=x).*", "abcd", More(4)),
        ("(?<=a(?=bcd))b", "abc", More(1)),
        ("a(?=.*z)", "a-z-", Match(0..1)),
        (r"/\*(?:(?!\*/).)*\*/", "/* a */ b", Match(0..7)),
    ] {
        assert_eq!(regex(pattern).find_partial(text, 0), Ok(expected), "{pattern} on {text:?}");
    }
    assert_eq!(regex("é").find_partial(b"a\xc3", 0), Ok(More(1)));
    assert_eq!(regex(r"a\>").find_partial(b"a\xc3", 0), Ok(More(0)));
    assert_eq!(regex("a").find_partial("a", 9), Ok(More(9)));
}

#[test]
fn the_context_is_what_the_pattern_looks_back_at() {
    for (pattern, len) in
        [("a", 0), (r"\<a", 2), ("^a", 2), ("(?<=é)a", 5), (r"(?<=x\w*)a", 6), ("(?<=x.*)a", 8)]
    {
        assert_eq!(regex(pattern).context_len("-- xéé", 8), Ok(len), "{pattern}");
    }
}

/// `letters` are three of the locale's characters, and `broken` are bytes that form none.
fn random_cuts_change_nothing(locale: &str, letters: [&[u8]; 3], broken: [&[u8]; 2]) {
    let mut random = Random::new(locale);
    let spell = |pattern: &str| -> Vec<u8> {
        let spelled = |byte| match byte {
            b'X'..=b'Z' => letters[usize::from(byte - b'X')].to_vec(),
            _ => vec![byte],
        };
        pattern.bytes().flat_map(spelled).collect()
    };
    let atoms = [
        "X",
        "Y",
        "Z",
        "a",
        "(X|YZ)",
        "([XY]+)",
        ".",
        "[^X]*",
        r"\w+",
        r"\b",
        r"\<",
        "^",
        "$",
        "Y*",
        "(.*?)",
        r"(.)\1",
        "(?=Y+Z)",
        "(?!X)",
        "(?<=X.)",
        "(?<!Y)",
        "(?<=Z[XY]*)",
        "(X{2,5})?",
        "|",
    ];
    let units = [&letters[..], &letters, &letters, &broken, &[b"a", b" ", b"\n", b"\r\n"]].concat();
    for _ in 0..300 * scale() {
        let pattern: String = (0..1 + random.below(4)).map(|_| *random.pick(&atoms)).collect();
        let builder = extended().enhanced(true).locale(locale).crlf(random.below(4) == 0);
        let builder = builder.newline_anchor(random.below(2) == 0);
        // A reference to a group inside look-around is refused.
        let Ok(regex) = builder.build(spell(&pattern)) else { continue };
        let kinds = *random.pick(&[3, units.len()]);
        let count = *random.pick(&[4, 30, 400]);
        let text: Vec<u8> = (0..count).flat_map(|_| units[random.below(kinds)]).copied().collect();
        let (mut cuts, longest) = (vec![0], *random.pick(&[1, 4, 40, 500]));
        while cuts[cuts.len() - 1] < text.len() {
            cuts.push(text.len().min(cuts[cuts.len() - 1] + 1 + random.below(longest)));
        }
        let what = format!("{pattern} on {} cut at {cuts:?}", text.escape_ascii());
        let expected: Vec<_> = regex.captures_iter(&text).map(|it| groups(it.unwrap())).collect();
        let chunks = cuts.windows(2).map(|pair| &text[pair[0]..pair[1]]);
        assert_eq!(streamed(&regex, chunks, &text), expected, "{what}");
        let mut rope = Rope(&text, cuts, 0);
        for start in [(); 4].map(|()| random.below(text.len() + 2)) {
            let expected = regex.captures_at(&text, start);
            assert_eq!(
                regex.captures_in_pieces(&mut rope, start),
                expected,
                "from {start}: {what}"
            );
            let expected = regex.captures_where(&text, dialex::Position::BackFrom(start));
            assert_eq!(regex.rcaptures_in_pieces(&mut rope, start), expected, "to {start}: {what}");
        }
    }
}

#[test]
fn random_cuts_change_nothing_in_utf8() {
    let letters = ["é", "中", "😀"].map(str::as_bytes);
    random_cuts_change_nothing("C.UTF-8", letters, [b"\xe4\xb8", b"\x80"]);
}

#[test]
fn random_cuts_change_nothing_in_legacy_encodings() {
    if locales::available(&["ja_JP.EUC-JP", "zh_CN.GB18030"]) {
        let letters: [&[u8]; 3] = [b"\xa4\xa2", b"\xa2\xa4", b"\x8f\xb0\xa1"];
        random_cuts_change_nothing("ja_JP.EUC-JP", letters, [b"\xa4", b"\x8f"]);
        let letters: [&[u8]; 3] = [b"\xb0\xa1", b"\x81a", b"\x81\x30\x81\x30"];
        random_cuts_change_nothing("zh_CN.GB18030", letters, [b"\x81", b"\x81\x30"]);
    }
}

/// If each byte made it read the match anew, this would take hours.
#[test]
fn a_long_match_may_come_a_byte_at_a_time() {
    for (pattern, [head, unit, tail]) in [
        ("(é)+", ["", "é", ""]),
        ("<(.*?)>", ["<", "a", ">"]),
        (r"(['`])a*\1", ["'", "a", "'"]),
        (r"/\*(?:(?!\*/).)*\*/", ["/*", "a*", "*/"]),
    ] {
        let text = [head, &unit.repeat(200_000), tail].concat().into_bytes();
        let found = streamed(&regex(pattern), text.chunks(1), &text);
        assert_eq!((found.len(), &found[0][0]), (1, &Some(0..text.len() as u64)), "{pattern}");
    }
}

#[test]
fn a_stream_keeps_only_what_a_match_could_need() {
    let line = "say \"é\" /* to */ <me>, id=7\n".repeat(40);
    for pattern in
        ["absent", r#""[^"]*""#, "<.*?>", r"(?<=\w=)\d+", r"/\*(?:(?!\*/).)*\*/", "^say", r"(.)\1"]
    {
        let (regex, mut count) = (regex(pattern), 0);
        let mut stream = regex.stream().limit(300);
        for chunk in line.repeat(30).as_bytes().chunks(97) {
            stream.feed(chunk, |_| count += 1).unwrap();
        }
        stream.finish(|_| count += 1).unwrap();
        assert_eq!(count, regex.find_iter(&line.repeat(30)).count(), "{pattern}");
    }
}

#[test]
fn a_stream_fails_at_its_limit_and_stays_closed() {
    let mut stream = regex("<[^>]*>").stream().limit(10);
    stream.feed("text that is let go <123456789", |_| panic!("no match yet")).unwrap();
    let error = stream.feed("0", |_| panic!("no match yet")).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Space);
    assert_eq!(error.to_string(), "a match could need more text than the stream's limit");
    assert_eq!(stream.finish(|_| panic!("it is closed")), Err(error));
}

#[test]
fn a_reader_is_read_only_when_needed_and_may_fail() {
    struct Script(Vec<io::Result<&'static str>>);
    impl Read for Script {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.remove(0)?.as_bytes().read(buffer)
        }
    }
    let failure = |kind: io::ErrorKind| Err(kind.into());
    let script = vec![
        Ok("a=1 b"),
        failure(io::ErrorKind::WouldBlock),
        Ok("=2"),
        failure(io::ErrorKind::Interrupted),
        Ok("3"),
        Ok(""),
    ];
    let mut matches = regex(r"\w=(?<number>\d+)").stream().read(Script(script));
    assert_eq!(matches.next_match().unwrap().unwrap().as_bytes(), b"a=1");
    assert_eq!(matches.next_match().unwrap_err().kind(), io::ErrorKind::WouldBlock);
    assert_eq!(matches.next_match().unwrap().unwrap().name("number"), Some((6..8, &b"23"[..])));
    assert!(matches.next_match().unwrap().is_none() && matches.next_match().unwrap().is_none());
}

#[test]
fn pieces_are_read_little_further_than_the_match() {
    let text = "a \"b\" <c> ".repeat(100_000).into_bytes();
    for pattern in ["b", r#""[^"]*""#, "<.*?>", r"(?<=<)\w", r"(.) (.)\w\2", "^b"] {
        let mut rope = Rope(&text, (0..=text.len()).step_by(100).collect(), 0);
        let found = regex(pattern).captures_in_pieces(&mut rope, 5000);
        assert_eq!(found, regex(pattern).captures_at(&text, 5000));
        assert!(rope.2 < 6000, "{pattern} has read to {}", rope.2);
    }
}

#[test]
fn a_piece_that_fails_or_lies_elsewhere_is_an_error() {
    struct Fixed(Option<(usize, &'static [u8])>);
    impl Pieces for Fixed {
        fn text_len(&self) -> usize {
            9
        }

        fn piece_at(&mut self, _: usize) -> Option<(usize, &[u8])> {
            self.0
        }
    }
    for piece in [None, Some((0, &b""[..])), Some((0, b"short")), Some((usize::MAX, b"far"))] {
        let error = regex("z").captures_in_pieces(&mut Fixed(piece), 0).unwrap_err();
        assert_eq!(error.code(), ErrorCode::Read, "{piece:?}");
    }
    let overlong = &mut Fixed(Some((0, b"123456789z")));
    assert_eq!(regex("z").captures_in_pieces(overlong, 0), Ok(None));
}
