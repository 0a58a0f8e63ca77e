use std::fs;

use gantline_formats::write_atomically;

#[test]
fn replaces_the_content_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.json");
    write_atomically(&path, b"first and longer").unwrap();
    write_atomically(&path, b"second").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"second");
    assert!(write_atomically(&folder.path().join("missing/out.json"), b"x").is_err());
    assert!(write_atomically(folder.path(), b"x").is_err());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn keeps_old_permissions_and_gives_a_new_file_ordinary_ones() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let (path, ordinary) = (folder.path().join("out"), folder.path().join("ordinary"));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&ordinary, "").unwrap();
    write_atomically(&path, b"new").unwrap();
    assert_eq!(mode(&path), mode(&ordinary));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o660)).unwrap();
    write_atomically(&path, b"newer").unwrap();
    assert_eq!(mode(&path), 0o660);
}

#[cfg(unix)]
#[test]
fn writes_through_symbolic_links() {
    use std::os::unix::fs::symlink;

    let folder = tempfile::tempdir().unwrap();
    let (link, cycle) = (folder.path().join("link"), folder.path().join("cycle"));
    symlink("target", &link).unwrap();
    for content in ["while it dangles", "once it exists"] {
        write_atomically(&link, content.as_bytes()).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("target")).unwrap(), content);
    }
    symlink("cycle", &cycle).unwrap();
    assert!(write_atomically(&cycle, b"x").is_err());
}

#[cfg(target_os = "linux")]
#[test]
fn appends_to_an_open_descriptor_without_replacing_its_file() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(b"before, ").unwrap();
    write_atomically(format!("/dev/fd/{}", file.as_raw_fd()).as_ref(), b"after").unwrap();
    assert_eq!(fs::read(file.path()).unwrap(), b"before, after");
}
