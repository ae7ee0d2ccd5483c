//! The programs in `docs/c-api.md` print what their comments say.

use std::fs;

use crate::libraries::project_root;
use crate::program::{Library, compiler, isolated, link, run_quietly, work_dir};

#[test]
fn examples_run() {
    let page = fs::read_to_string(project_root().join("docs/c-api.md")).unwrap();
    let examples = page.split("```c\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let outputs = examples.enumerate().map(|(index, example)| {
        let program = work_dir().join(format!("manual-{index}"));
        let source = program.with_extension("c");
        fs::write(&source, example).unwrap();
        let mut command = compiler(false);
        link(command.args(["-std=c99", "-o"]).args([&program, &source]), Library::Dialex);
        run_quietly(&mut isolated(program))
    });
    assert_eq!(outputs.collect::<Vec<_>>(), ["1 to 5\n", "0 to 3\n4 to 7\n"]);
}
