//! `hop fmt`

use std::fs;

use crate::{Folder, LIST};

const MESSY: &str = "pub a=\"x\"  |b;\r\nb=;";
const TIDY: &str = "pub a = \"x\" | b;\r\nb = ;\r\n";

#[test]
fn check_shows_the_difference_and_changes_nothing() {
    let folder = Folder::new(MESSY);
    let run = folder.hop("fmt --check g.hop", "");
    assert_eq!(run.status, 1);
    assert!(
        run.out.starts_with("--- g.hop\n") && run.out.contains("\n+b = ;\n"),
        "{run:?}"
    );
    assert_eq!(folder.read("g.hop"), MESSY);

    assert_eq!(folder.hop("fmt g.hop", "").ok(), "");
    assert_eq!(folder.read("g.hop"), TIDY);
    assert_eq!(folder.hop("fmt --check g.hop", "").ok(), "");
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::new("");
    assert_eq!(folder.hop("fmt -", MESSY).ok(), TIDY);
    assert_eq!(folder.hop("fmt -", LIST).ok(), LIST);
    folder.hop("fmt -", "a = (;").fails(1, "<stdin>:1:6");
    folder.hop("fmt - -", LIST).fails(2, "standard input");
}

#[test]
fn a_bad_file_is_left_alone_and_the_others_are_formatted() {
    let folder = Folder::new(MESSY);
    folder.write("broken.hop", "a=b\nc=d;");
    folder.write("latin.hop", b"a=\"\xe9\";");
    let run = folder.hop("fmt broken.hop latin.hop missing.hop g.hop", "");
    assert!(run.err.contains("missing `;`") && run.err.contains("invalid UTF-8"));
    run.fails(2, "cannot read `missing.hop`");
    assert_eq!(folder.read("broken.hop"), "a=b\nc=d;");
    assert_eq!(folder.read("g.hop"), TIDY);
}

#[test]
fn a_folder_stands_for_its_grammars_but_not_for_build_output() {
    let folder = Folder::new(LIST);
    for name in ["src", "target"] {
        fs::create_dir(folder.0.path().join(name)).unwrap();
    }
    folder
        .hop("fmt src", "")
        .fails(2, "no .hop file under `src`");
    for name in ["src/a.hop", "target/a.hop", "target/CACHEDIR.TAG"] {
        folder.write(name, MESSY);
    }
    folder.hop("fmt .", "").ok();
    assert_eq!(
        [folder.read("src/a.hop"), folder.read("target/a.hop")],
        [TIDY, MESSY]
    );
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = Folder::new(MESSY);
    let path = folder.0.path().join("g.hop");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
    folder.hop("fmt g.hop", "").fails(2, "read-only");
    assert_eq!(folder.read("g.hop"), MESSY);
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use super::{MESSY, TIDY};
    use crate::{Folder, Run};

    const NOBODY: u32 = 65534;

    impl Folder {
        fn set_mode(&self, name: &str, mode: u32) {
            fs::set_permissions(self.0.path().join(name), Permissions::from_mode(mode)).unwrap();
        }

        /// The owner, group and mode of `g.hop`.
        fn identity(&self) -> [u32; 3] {
            let file = self.0.path().join("g.hop").metadata().unwrap();
            [file.uid(), file.gid(), file.mode()]
        }

        fn has_draft(&self) -> bool {
            let mut names = fs::read_dir(&self.0)
                .unwrap()
                .map(|it| it.unwrap().file_name());
            names.any(|name| name.to_string_lossy().starts_with(".hop"))
        }

        /// Runs `hop fmt g.hop` after the shell's `setup`, as a user whom permissions bind.
        fn format_unprivileged(&self, setup: &str) -> Run {
            // That user may have no way to the target folder.
            let tools = Self::new("");
            tools.set_mode("", 0o777);
            // A child of this process could inherit a copy that is open, which then cannot run.
            let mut copy = Command::new("cp");
            Run::of(copy.arg(env!("CARGO_BIN_EXE_hop")).arg(tools.0.path())).ok();

            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("{setup} exec \"$TMPDIR/hop\" fmt g.hop")]);
            shell.current_dir(&self.0).env("TMPDIR", tools.0.path());
            if tools.identity()[0] == 0 {
                shell.uid(NOBODY).gid(NOBODY);
            }
            let run = Run::of(&mut shell);
            assert!(!self.has_draft() && !tools.has_draft());
            run
        }
    }

    #[test]
    fn hard_links_stay() {
        // One gets longer, and one shorter.
        for messy in [MESSY, &TIDY.replace(' ', "    ")] {
            let folder = Folder::new(messy);
            fs::hard_link(folder.0.path().join("g.hop"), folder.0.path().join("link")).unwrap();
            folder.hop("fmt g.hop", "").ok();
            assert_eq!([folder.read("g.hop"), folder.read("link")], [TIDY, TIDY]);
            assert!(!folder.has_draft());
        }
    }

    #[test]
    fn the_owner_and_the_mode_stay() {
        let folder = Folder::new(MESSY);
        folder.set_mode("g.hop", 0o640);
        // Only root can give a file away.
        _ = chown(folder.0.path().join("g.hop"), Some(NOBODY), Some(NOBODY));
        let before = folder.identity();
        folder.hop("fmt g.hop", "").ok();
        assert_eq!(
            (folder.read("g.hop"), folder.identity()),
            (TIDY.into(), before)
        );
    }

    #[test]
    fn a_writable_file_is_formatted_whoever_owns_it_and_in_any_folder() {
        for mode_of_folder in [0o777, 0o555] {
            let folder = Folder::new(MESSY);
            folder.set_mode("g.hop", 0o666);
            folder.set_mode("", mode_of_folder);
            let before = folder.identity();
            folder.format_unprivileged("").ok();
            assert_eq!(
                (folder.read("g.hop"), folder.identity()),
                (TIDY.into(), before)
            );
            folder.set_mode("", 0o700);
        }
    }

    #[test]
    fn a_write_that_fails_leaves_the_file_as_it_was() {
        let long = MESSY.repeat(200);
        for mode_of_folder in [0o777, 0o555] {
            let folder = Folder::new(&long);
            folder.set_mode("g.hop", 0o666);
            folder.set_mode("", mode_of_folder);
            let run = folder.format_unprivileged("trap '' XFSZ; ulimit -f 1;");
            run.fails(2, "cannot write `g.hop`");
            assert_eq!(folder.read("g.hop"), long);
            folder.set_mode("", 0o700);
        }
    }
}
