# `.ci/cross windows`: builds with MinGW, and runs under Wine.

target=x86_64-pc-windows-gnu
cc=x86_64-w64-mingw32-gcc
runtime=$CARGO_TARGET_DIR/runtime
site=$CARGO_TARGET_DIR/site
# The others need fork, signals, dlopen, or glibc's malloc or locales.
windows_tests=("${call_tests[@]}" "${search_tests[@]}" enhanced native sets syntax_options texts
    tre tre_program)

# Debian's MinGW links msvcrt.dll, which has no UTF-8 locale. The Universal C Runtime, which MSVC
# and MSYS2 use, takes its place by way of the import library's name.
make_runtime() {
    local name
    mkdir -p "$runtime"
    ln -sf "$($cc -print-file-name=libucrt.a)" "$runtime/libmsvcrt.a"
    ln -sf "$($cc -print-file-name=libwinpthread-1.dll)" "$runtime"
    # Cargo builds the standard library without these.
    for name in rsbegin rsend; do
        "$RUSTC" --target $target --emit=obj -o "$runtime/$name.o" \
            "$toolchain/usr/lib/rustlib/src/rust/library/rtstartup/$name.rs"
    done
    # Rust seeds its hash maps with this call, which Wine 8.0 lacks.
    $cc -shared -x c -o "$runtime/bcryptprimitives.dll" - <<'END'
#include <windows.h>
#include <ntsecapi.h>
BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
END
}

prepare_windows() {
    install_packages cmake gcc-mingw-w64-x86-64-win32 make pkg-config wine wine64
    export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-L$runtime --deny=warnings"
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
    export WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
    # Wine decodes arguments by the locale.
    export LC_ALL=C.UTF-8 WINEPATH="$runtime;$site/prefix/bin"
    make_runtime
}

# Usage: windows_cmake SOURCE BUILD [OPTION...]
windows_cmake() {
    cmake -Werror=dev -S "$1" -B "$2" -DCMAKE_SYSTEM_NAME=Windows "${@:3}"
    cmake --build "$2"
}

install_with_cmake() {
    rm -rf "$site"
    windows_cmake . "$site/build" -DDIALEX_CARGO_TARGET=$target \
        "-DDIALEX_CARGO_TARGET_DIR=$CARGO_TARGET_DIR" "-DCMAKE_INSTALL_PREFIX=$site/prefix"
    cmake --install "$site/build"
    ls "$site/prefix/"{bin/dialex.dll,lib/libdialex.dll.a,lib/libdialex.a}
}

# Like MSVC, the linker then refuses a variable of the DLL that is not declared with dllimport.
like_msvc=-Wl,--disable-auto-import

# Usage: windows_c_test NAME LINKAGE [ARGUMENT...]
windows_c_test() {
    local program=$site/$1$2.exe library
    library=$(PKG_CONFIG_PATH=$site/prefix/lib/pkgconfig pkg-config $2 --cflags --libs dialex)
    $cc -std=gnu11 -Wall -Wextra -Werror -D_UCRT -D__USE_MINGW_ANSI_STDIO "-L$runtime" $like_msvc \
        -Ictests/windows -include unix.h -DWITH_DIALEX "-DVERSION=\"$version\"" -o "$program" \
        "ctests/$1.c" ctests/check.c ${2:+-static} $library -lpthread
    wine "$program" "${@:3}" || { echo "$1 fails" >&2 && false; }
}

windows_c_tests() {
    local name
    for name in "${windows_tests[@]}"; do windows_c_test "$name" ''; done
    windows_c_test modes '' posix
    for name in native syntax_options; do WINEPATH=$runtime windows_c_test $name --static; done
}

# With Debian's own msvcrt.dll, so that runtime is tried too.
windows_cmake_project() {
    write_cmake_project "$site/user"
    windows_cmake "$site/user" "$site/user/build" -DCMAKE_C_COMPILER=$cc \
        "-DCMAKE_PREFIX_PATH=$site/prefix"
    wine "$site/user/build/shared.exe" | grep 'group 1 is 3\.\.5'
    WINEPATH=$runtime wine "$site/user/build/static.exe" | grep 'group 1 is 3\.\.5'
}

windows_rust_tests() {
    cargo test --locked --target $target --tests --no-fail-fast "$@"
}

windows() {
    prepare_windows
    step install_with_cmake
    step windows_c_tests
    step windows_cmake_project
    step windows_rust_tests --package dialex --package dialex-cli
}
