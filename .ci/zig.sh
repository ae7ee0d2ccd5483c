# `.ci/cross macos` and `.ci/cross freebsd`: install, and link programs against the installation.
# zig has both systems' headers, and lists of what their libraries define. Nothing can be run.

zig_version=0.17.1
site=$CARGO_TARGET_DIR/site
cc=$PWD/.ci/zig-cc

# Usage: prepare_zig RUST_TARGET ZIG_TARGET
prepare_zig() {
    install_packages cmake llvm make pkg-config python3-pip
    local folder=$CARGO_TARGET_DIR/zig-$zig_version linker=CARGO_TARGET_${1//-/_}_LINKER
    [[ -d $folder ]] ||
        python3 -m pip install --quiet --root-user-action ignore --target "$folder" ziglang==$zig_version
    export ZIG=$folder/ziglang/zig ZIG_TARGET=$2 ZIG_STUBS=$CARGO_TARGET_DIR/stubs
    export ZIG_GLOBAL_CACHE_DIR=$folder/cache ZIG_LOCAL_CACHE_DIR=$folder/cache
    export CARGO_BUILD_TARGET=$1 "${linker^^}=$cc"
    export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind
    # It is quicker, and every call stays for the linker to check.
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
    rm -rf "$site"
    mkdir -p "$ZIG_STUBS" "$site/tools"
}

# Usage: without_gnu_options COMMAND...
without_gnu_options() {
    local tool
    for tool in install ln mkdir realpath rm rmdir sed; do
        cat >"$site/tools/$tool" <<END
#!/bin/sh
for word; do
    case \$word in --?* | -[DTit] | -r | -s*r*) echo "only GNU's $tool takes \$word" >&2 && exit 1 ;; esac
done
exec $(type -P $tool) "\$@"
END
        chmod +x "$site/tools/$tool"
    done
    PATH=$site/tools:$PATH "$@"
}

# Usage: link_programs PREFIX PKGCONFIG_FOLDER
link_programs() {
    local -x PKG_CONFIG_PATH=$1/$2
    local compile=("$cc" -Wall -Wextra -Werror $(pkg-config --cflags dialex))
    readme_example >"$site/example.c"
    "${compile[@]}" -o "$site/shared" "$site/example.c" $(pkg-config --libs dialex)
    "${compile[@]}" -o "$site/static" "$site/example.c" "$1/lib/libdialex.a" \
        $(pkg-config --static --libs-only-l dialex | sed s/-ldialex//) "${unwinder_flags[@]}"
    "${compile[@]}" -o "$site/beside" tests/install/programs/beside.c $(pkg-config --libs dialex)
    "${compile[@]}" -o "$site/native" -DWITH_DIALEX "-DVERSION=\"$version\"" ctests/{native,check}.c \
        $(pkg-config --libs dialex)
}

# Usage: install_and_link CMAKE_SYSTEM PKGCONFIG_FOLDER SHARED_LIBRARY
install_and_link() {
    local prefix make=(make "CARGO_TARGET_DIR=${CARGO_TARGET_DIR#"$PWD"/}" "PREFIX=$site/by-make")
    local cmake=(cmake -Werror=dev "-DCMAKE_SYSTEM_NAME=$1")
    step "${make[@]}"
    step without_gnu_options "${make[@]}" install
    step "${cmake[@]}" -B "$site/build" "-DDIALEX_CARGO_TARGET_DIR=$CARGO_TARGET_DIR"
    step cmake --build "$site/build"
    step cmake --install "$site/build" --prefix "$site/by-cmake"
    diff <(ls "$site/by-make/lib") <(ls "$site/by-cmake/lib")
    test -f "$site/by-make/lib/$3"
    write_cmake_project "$site/user"
    for prefix in "$site"/by-{cmake,make}; do
        step link_programs "$prefix" "$2"
        rm -rf "$site/user/build"
        step "${cmake[@]}" -S "$site/user" -B "$site/user/build" "-DCMAKE_C_COMPILER=$cc" \
            "-DCMAKE_PREFIX_PATH=$prefix" "-DCMAKE_C_STANDARD_LIBRARIES=${unwinder_flags[*]}"
        step cmake --build "$site/user/build"
    done
    step without_gnu_options "${make[@]}" uninstall
    diff /dev/null <(find "$site/by-make" ! -type d)
}

macos() {
    local unwinder_flags=()
    prepare_zig aarch64-apple-darwin aarch64-macos
    # Debian's Rust comes without the tool that strips for macOS.
    ln -sf "$(type -P llvm-objcopy)" "$ZIG_STUBS/rust-objcopy"
    # CMake asks this whether the system knows run paths.
    printf '#!/bin/sh\necho 14.0\n' | install /dev/stdin "$ZIG_STUBS/sw_vers"
    PATH=$PATH:$ZIG_STUBS
    cat >"$ZIG_STUBS/libiconv.tbd" <<'END'
--- !tapi-tbd
tbd-version: 4
targets: [ arm64-macos ]
install-name: /usr/lib/libiconv.2.dylib
exports:
  - targets: [ arm64-macos ]
    symbols: [ _iconv, _iconv_close, _iconv_open ]
...
END
    install_and_link Darwin lib/pkgconfig "libdialex.$version.dylib"
    llvm-objdump --macho --dylibs-used "$site/shared" | grep "@rpath/libdialex.0.dylib .*$version"
    llvm-objdump --macho --rpaths "$site/shared" | grep -x "$site/by-make/lib"
}

freebsd() {
    # FreeBSD's own compiler adds an unwinder by itself.
    local name unwinder_flags=(-lunwind)
    prepare_zig x86_64-unknown-freebsd x86_64-freebsd
    # Rust names these and calls nothing in them.
    for name in devstat kvm memstat procstat; do
        "$cc" -shared -x c /dev/null -o "$ZIG_STUBS/lib$name.so"
    done
    export CARGO_TARGET_X86_64_UNKNOWN_FREEBSD_RUSTFLAGS=-Clink-arg=-Wl,-z,defs
    install_and_link FreeBSD libdata/pkgconfig "libdialex.so.$version"
    readelf --dynamic "$site/shared" | grep -F '[libdialex.so.0]'
}
