//! `cinq run`: results, exit statuses and limits.

mod support;

use support::{FACTORIAL, Folder};

#[test]
fn a_file_runs_without_a_command() {
    let folder = Folder::with(&[("fact.scm", FACTORIAL)]);
    assert_eq!(folder.run(&["fact.scm", "--values"]).expect(0).stdout, "3628800\n");
}
