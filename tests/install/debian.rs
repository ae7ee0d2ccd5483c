//! The packages of `make deb`.

use crate::cmake::{FIND_PACKAGE, assert_project_runs};
use crate::layout::assert_preloads;
use crate::libraries::library_dir;
use crate::site::{Site, VERSION, make, run};
use crate::skip::has_program;

/// Each package, and a file that it must hold.
const PACKAGES: [(&str, &str); 4] = [
    ("dialex", "/usr/share/man/man1/dialex.1.gz"),
    ("libdialex-compat0", "/libdialex_compat.so.0"),
    ("libdialex-dev", "/pkgconfig/dialex.pc"),
    ("libdialex0", "/libdialex.so.0"),
];

/// The scratch root has no C library. Every other dependency must be met.
const DPKG: &str = "dpkg --root=$PWD/root --log=$PWD/log --force-not-root --force-bad-path \
                    --path-include='*' --ignore-depends=libc6,libgcc-s1";

#[test]
#[ignore = "needs Debian's packaging tools"]
fn the_packages_pass_lintian_and_install() {
    if !["dpkg-buildpackage", "lintian", "cmake"].into_iter().all(has_program) {
        return;
    }
    run(make().arg("deb"));
    let site = Site::empty();
    let folder = library_dir().with_file_name("debian");
    site.shell(&format!("cp '{}'/*.deb .", folder.display()));
    assert_eq!(site.shell("lintian --fail-on error,warning *.deb"), "");

    site.shell(&format!("mkdir -p root/var/lib/dpkg; {DPKG} --install *.deb"));
    let installed = site.shell("dpkg-query --root=root -Wf '${Package} ${Version} ${Status}\n'");
    let expected = PACKAGES.map(|(name, _)| format!("{name} {VERSION} install ok installed\n"));
    assert_eq!(installed, expected.concat());
    for (name, file) in PACKAGES {
        let files = site.shell(&format!("dpkg-query --root=root --listfiles {name}"));
        assert!(files.lines().any(|path| path.ends_with(file)), "{name}: {files}");
    }
    assert_preloads(&site, "root/usr");
    assert_project_runs(&site, FIND_PACKAGE, "-DCMAKE_PREFIX_PATH=$PWD/root/usr");

    site.shell(&format!("{DPKG} --purge {}", PACKAGES.map(|(name, _)| name).join(" ")));
    assert_eq!(site.shell("find root -path root/var -prune -o ! -type d -print"), "");
}
