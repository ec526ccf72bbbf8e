//! No file is lost: permissions, links, a full disk and a killed run.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use crate::common::{Run, Sandbox, program};
use crate::ufo_fixture::*;

fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
    fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
}

fn mode(sandbox: &Sandbox, name: &str) -> u32 {
    fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o7777
}

/// Moves a file or folder, and leaves a link to it.
fn move_and_link(sandbox: &Sandbox, from: &str, to: &str, link: &str) {
    fs::rename(sandbox.path(from), sandbox.path(to)).unwrap();
    symlink(link, sandbox.path(from)).unwrap();
}

#[test]
fn permissions_are_kept() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    // A usual umask lets this one through, but not the next.
    set_mode(&sandbox, "F.ufo/metainfo.plist", 0o600);
    set_mode(&sandbox, "F.ufo/glyphs/a.glif", 0o660);
    set_mode(&sandbox, "F.ufo/glyphs", 0o2775);
    sandbox.run(&["F.ufo", "-o", "G.ufo"]).exits(0);
    sandbox.run(&["F.ufo"]).exits(0);
    assert_eq!(mode(&sandbox, "F.ufo/glyphs/a.glif"), 0o660);
    assert_eq!(mode(&sandbox, "G.ufo/glyphs/a.glif"), 0o660);
    assert_eq!(mode(&sandbox, "G.ufo/metainfo.plist"), 0o600);
    assert_eq!(mode(&sandbox, "G.ufo/glyphs"), 0o2775);
    assert_eq!(mode(&sandbox, "G.ufo"), mode(&sandbox, "F.ufo"));
}

#[test]
fn a_read_only_target_stops_the_run_before_any_write() {
    for name in ["F.ufo/glyphs/b.glif", "F.ufo/glyphs"] {
        let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed())), ("b", glif(&crossed()))]);
        sandbox.write_ufo("E.ufo", &[("a", glif(&crossed()))]);
        let before = sandbox.snapshot("");
        set_mode(&sandbox, name, 0o555);
        let cause = format!("{name}: cannot write: it is read-only");
        sandbox.run(&["E.ufo", "F.ufo"]).exits(2).says(&cause);
        assert_eq!(sandbox.snapshot(""), before);
        sandbox.run(&["F.ufo", "-o", "G.ufo"]).exits(0);
        assert_eq!(mode(&sandbox, &name.replace('F', "G")), 0o755);
        set_mode(&sandbox, name, 0o755);
    }
}

#[test]
fn links_to_a_font_and_within_it_stay_links() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    move_and_link(&sandbox, "F.ufo/glyphs/a.glif", "F.ufo/a.glif", "../a.glif");
    move_and_link(&sandbox, "F.ufo", "Real.ufo", "Real.ufo");
    sandbox.run(&["F.ufo"]).exits(0);
    assert_eq!(sandbox.text("Real.ufo/a.glif"), glif(&merged()));
    sandbox.run(&["F.ufo", "-o", "out/G.ufo"]).exits(0);
    assert!(sandbox.path("F.ufo").is_symlink());
    for link in ["Real.ufo/glyphs/a.glif", "out/G.ufo/glyphs/a.glif"] {
        assert_eq!(fs::read_link(sandbox.path(link)).unwrap().as_os_str(), "../a.glif");
    }
}

#[test]
fn nothing_is_written_through_a_link_out_of_the_font() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    move_and_link(&sandbox, "F.ufo/glyphs/a.glif", "a.glif", "../../a.glif");
    sandbox.run(&["F.ufo"]).exits(0).says("was a link out of the font");
    assert_eq!((sandbox.glif("a"), sandbox.text("a.glif")), (glif(&merged()), glif(&crossed())));

    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed()))]);
    move_and_link(&sandbox, "F.ufo/glyphs", "shared", "../shared");
    move_and_link(&sandbox, "F.ufo/metainfo.plist", "metainfo", "../metainfo");
    sandbox.run(&["F.ufo"]).exits(2).says("leads out of the font");
    sandbox.run(&["F.ufo", "-o", "deep/G.ufo"]).exits(0);
    sandbox.run(&["deep/G.ufo", "--check"]).exits(0);
    assert_eq!(sandbox.text("shared/a.glif"), glif(&crossed()));
}

#[test]
fn a_pipe_in_place_of_a_glyph_does_not_hang() {
    let sandbox = Sandbox::with_ufo(&[("a", String::new())]);
    let file = sandbox.path("F.ufo/glyphs/a.glif");
    fs::remove_file(&file).unwrap();
    assert!(Command::new("mkfifo").arg(file).status().unwrap().success());
    sandbox.run(&["F.ufo", "-o", "G.ufo"]).exits(1).says("not a regular file");
}

/// Writes fail past a size limit as they do on a full disk, and setting one needs no privilege.
#[test]
fn a_write_that_fails_midway_changes_nothing() {
    let large = glif_with_lib(&crossed(), &" ".repeat(100_000));
    let sandbox = Sandbox::with_ufo(&[("a", glif(&crossed())), ("large", large)]);
    sandbox.write_ufo("Old.ufo", &[]);
    sandbox.write("old.html", "the last report");
    let before = sandbox.snapshot("");
    for arguments in ["", "-o Old.ufo", "-o New.ufo", "--check --report old.html"] {
        let script = format!("trap '' XFSZ; ulimit -f 4; exec \"$@\" F.ufo {arguments}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, "sh"]).args(program());
        Run::of(shell.current_dir(sandbox.path(""))).exits(2).says("cannot write");
        assert_eq!(sandbox.snapshot(""), before, "{arguments}");
    }
    sandbox.run(&["F.ufo"]).exits(0).says("2 changed");
}

/// Each run is killed as soon as it is seen to have reached a step of its writing.
#[test]
fn a_killed_run_leaves_whole_files_and_the_next_finishes() {
    let names: Vec<_> = (0..300).map(|index| format!("g{index}")).collect();
    let mut glyphs = vec![("base", glif(&crossed()))];
    let composite = glif(&(component("base", 0) + &component("base", 20)));
    glyphs.extend(names.iter().map(|name| (name.as_str(), composite.clone())));
    let reference = Sandbox::with_ufo(&glyphs);
    let old = reference.snapshot("F.ufo");
    reference.run(&["F.ufo"]).exits(0);
    let new = reference.snapshot("F.ufo");

    let is_staging = |sandbox: &Sandbox| fs::read_dir(sandbox.path("F.ufo")).unwrap().count() > 3;
    let is_renaming = |sandbox: &Sandbox| !sandbox.glif("g0").contains("<component");
    let is_done = |sandbox: &Sandbox| sandbox.glif("base") == glif(&merged());
    for has_reached in [is_staging, is_renaming, is_done] {
        let sandbox = Sandbox::with_ufo(&glyphs);
        let mut child = sandbox.command(&["F.ufo"]).stdout(Stdio::null()).spawn().unwrap();
        while !has_reached(&sandbox) && child.try_wait().unwrap().is_none() {}
        child.kill().unwrap();
        child.wait().unwrap();

        let now = sandbox.snapshot("F.ufo");
        assert!(old.keys().all(|path| now[path] == old[path] || now[path] == new[path]));
        // A base changes only after all of its users.
        assert!(!is_done(&sandbox) || new.iter().all(|(path, content)| now[path] == *content));
        sandbox.run(&["F.ufo"]).exits(0);
        assert!(sandbox.snapshot("F.ufo") == new && !is_staging(&sandbox));
    }
}

#[test]
fn what_a_killed_run_left_is_neither_copied_nor_kept() {
    let sandbox = Sandbox::with_ufo(&[("a", glif(&merged()))]);
    let clean = sandbox.snapshot("F.ufo");
    sandbox.write("F.ufo/.F.ufo.overlap-remove-abc123/0-0", "half a fi");
    sandbox.write(".G.ufo.overlap-remove-abc123/new/metainfo.plist", "half a fi");
    sandbox.run(&["F.ufo", "-o", "G.ufo"]).exits(0);
    sandbox.run(&["F.ufo"]).exits(0);
    assert_eq!((sandbox.snapshot("F.ufo"), sandbox.snapshot("G.ufo")), (clean.clone(), clean));
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}
