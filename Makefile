# Builds and installs dialex. docs/install.md describes the targets and the variables.

PREFIX ?= /usr/local
LIBDIR ?= lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -Wall -Wextra
export CARGO_TARGET_DIR
# It would take the place of the wrapper in .cargo/, which finishes the libraries.
unexport RUSTC_WORKSPACE_WRAPPER

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI := $(shell sed -n 's/^const ABI_VERSION: u32 = \(.*\);/\1/p' src/libdialex/build.rs)
TARGET_OUT := $(CARGO_TARGET_DIR)$(addprefix /,$(CARGO_BUILD_TARGET))
OUT := $(TARGET_OUT)/release
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find .cargo src -type f)

comma := ,
SYSTEM := $(shell printf '%s\n' $(or $(CARGO_BUILD_TARGET),$$(uname -s)) | tr A-Z a-z | \
	sed -E 's/darwin/macos/; s/mingw|msys/windows/; s/.*(linux|freebsd|macos|windows).*/\1/')
LIBRARIES := $(addprefix -l,$(shell sed -n 's/^ *set.libraries_$(SYSTEM) \(.*\).$$/\1/p' cmake/dialex-targets.cmake))
PACKAGES := --workspace $(if $(filter linux,$(SYSTEM)),,--exclude dialex-compat)

# $(call shared,STEM,.NUMBER) names a shared library, and ORIGIN is a program's folder in a run path.
ifeq ($(SYSTEM),macos)
shared = $1$2.dylib
ORIGIN := @loader_path
# The install name starts with @rpath.
RPATH := -Wl,-rpath,$${libdir}
else ifeq ($(SYSTEM),windows)
$(error On Windows, build and install with CMake: see docs/platforms.md)
else
shared = $1.so$2
ORIGIN := $$ORIGIN
endif

# $(call absolute,PATH,BASE). Some shells pass on the tilde of PREFIX=~/.local as it is.
absolute = $(if $(filter /%,$(firstword $1)),$1,$(if $(filter ~/%,$1),$(1:~/%=$(HOME)/%),$2/$1))
prefix := $(call absolute,$(PREFIX),$(CURDIR))
libdir := $(call absolute,$(LIBDIR),$(prefix))

# The folders to write to, quoted for the shell.
quote = '$(subst ','\'',$1)'
to_prefix := $(call quote,$(DESTDIR)$(prefix))
to_lib := $(call quote,$(DESTDIR)$(libdir))
# `dialex run` finds the drop-in through a link here, wherever LIBDIR is.
to_libexec := $(to_prefix)/libexec/dialex
to_cmake := $(to_lib)/cmake/dialex
to_pkgconfig := $(if $(filter freebsd,$(SYSTEM)),$(to_prefix)/libdata,$(to_lib))/pkgconfig

# $(call fill,PREFIX,LIBDIR) is a filter that fills in a template. A path is escaped for
# pkg-config or CMake, and then for sed. A relative LIBDIR stays relative to the prefix, so
# that `pkg-config --define-prefix` can follow an installation that has moved.
escaped = sed -e 's/[ "\#'\''\\]/\\&/g' -e 's/[\\&|]/\\&/g'
escape = $$(printf '%s\n' $(call quote,$1) | $(escaped))
fill = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@ABI@|$(ABI)|' -e "s|@PREFIX@|$(call escape,$1)|" \
	-e 's|@SYSTEM@|$(SYSTEM)|' -e 's|@LIBRARIES@|$(LIBRARIES)|' -e 's|@RPATH@|$(if $(RPATH), $(RPATH))|' \
	-e "s|@LIBDIR@|$(call escape,$(call absolute,$2,$${prefix}))|"

.PHONY: build test bench example install uninstall dist deb clean

build:
	$(CARGO) build --release --locked $(PACKAGES)
	@touch $(OUT)/.built

# Lets `make && sudo make install` work where root has no Rust. A newer archive is from a run of Cargo
# by hand, which may have been without the wrapper.
$(OUT)/.built: $(SOURCES) $(if $(filter linux,$(SYSTEM)),$(wildcard $(OUT)/libdialex.a))
	$(MAKE) build

test:
	$(CARGO) test $(PACKAGES)

# Races the engines on a fresh sample of other people's patterns. benches/README.md has the method.
bench: SEED ?= 1
bench: EACH ?= 30
bench: HARVEST ?= $(CARGO_TARGET_DIR)/harvest
bench:
	python3 -B benches/harvest/harvest $(HARVEST) --seed $(SEED) --each $(EACH) $(if $(HELD_OUT),--held-out) \
		$(if $(ENHANCED),--enhanced)
	$(if $(AVX2),$(without_avx512)) $(CARGO) bench --locked --bench speed -- $(if $(ENHANCED),enhanced) $(HARVEST) $(BENCHFLAGS)

# dialex reads its variable when it is compiled, so it gets a target folder of its own.
without_avx512 = DIALEX_NO_AVX512=1 CARGO_TARGET_DIR=$(CARGO_TARGET_DIR)/avx2 \
	GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX512F,-AVX512VL,-AVX512BW,-AVX512DQ,-AVX512CD

# Links against the library where Cargo left it, through a pkg-config file made for that place.
example:
	$(CARGO) build --release --locked --package dialex-c
	@$(call fill,.,$(OUT)) <pkgconfig/dialex.pc.in >$(OUT)/dialex.pc
	$(CC) $(CFLAGS) examples/search.c -o $(OUT)/search -Wl,-rpath,'$(ORIGIN)' \
		$$($(PKG_CONFIG) --cflags --libs $(OUT)/dialex.pc)
	$(OUT)/search '([[:alnum:].]+)@([[:alnum:].]+)' examples/contacts.txt

# Only what the install, ln and rmdir of macOS and FreeBSD take too.
install: $(OUT)/.built
	umask 022 && mkdir -p $(to_prefix)/bin $(to_prefix)/include/dialex $(to_prefix)/share/doc/dialex \
		$(to_prefix)/share/man/man1 $(to_cmake) $(to_pkgconfig)
	install -m 755 $(OUT)/dialex $(to_prefix)/bin
	install -m 644 include/dialex.h $(to_prefix)/include
	install -m 644 include/dialex/regex.h $(to_prefix)/include/dialex
	install -m 644 LICENSE-APACHE LICENSE-MIT $(to_prefix)/share/doc/dialex
	install -m 644 $(OUT)/libdialex.a $(to_lib)
	$(call install_shared,libdialex)
	@$(call install_filled,pkgconfig/dialex.pc.in,$(to_pkgconfig)/dialex.pc)
	@$(call install_filled,docs/dialex.1,$(to_prefix)/share/man/man1/dialex.1)
	install -m 644 cmake/dialex-targets.cmake $(to_cmake)
	@$(call install_filled,cmake/dialex-config.cmake.in,$(to_cmake)/dialex-config.cmake,$(relate))
	@$(call install_filled,cmake/dialex-config-version.cmake.in,$(to_cmake)/dialex-config-version.cmake)
ifeq ($(SYSTEM),linux)
	$(call install_shared,libdialex_compat)
	umask 022 && mkdir -p $(to_libexec)
	ln -sf "$$(packaging/relative-path $(to_libexec) $(to_lib))/libdialex_compat.so.$(VERSION)" \
		$(to_libexec)/libdialex_compat.so
	@$(call install_filled,pkgconfig/dialex-compat.pc.in,$(to_pkgconfig)/dialex-compat.pc,$(set_path_apart))
endif

define install_shared
install -m 755 $(OUT)/$(call shared,$1) $(to_lib)/$(call shared,$1,.$(VERSION))
ln -sf $(call shared,$1,.$(VERSION)) $(to_lib)/$(call shared,$1,.$(ABI))
ln -sf $(call shared,$1,.$(ABI)) $(to_lib)/$(call shared,$1)
endef

# $(call install_filled,TEMPLATE,FILE,MORE ARGUMENTS FOR SED)
install_filled = $(call fill,$(prefix),$(LIBDIR)) $3 <$1 >$2 && chmod 644 $2
relate = -e "s|@LIB_TO_INCLUDE@|$$(packaging/relative-path $(to_lib) $(to_prefix)/include | $(escaped))|"
set_path_apart = $(if $(findstring $(comma),$(libdir)),$(split_at_path))
split_at_path = -e '/^Libs:/s|,\($$[^,]*\),| \1 -Wl,|'

# Shared folders such as bin and lib stay: they may be older than the installation.
uninstall:
	rm -f $(to_prefix)/bin/dialex $(to_prefix)/share/man/man1/dialex.1
	rm -f $(to_prefix)/include/dialex.h $(to_lib)/libdialex.a
	rm -f $(to_pkgconfig)/dialex.pc $(to_pkgconfig)/dialex-compat.pc
	$(call remove_shared,libdialex)
	$(call remove_shared,libdialex_compat)
	$(call remove_folder,$(to_prefix)/include/dialex,regex.h)
	$(call remove_folder,$(to_prefix)/share/doc/dialex,LICENSE-APACHE LICENSE-MIT)
	$(call remove_folder,$(to_libexec),libdialex_compat.so)
	$(call remove_folder,$(to_cmake),dialex-config.cmake dialex-config-version.cmake dialex-targets.cmake)

remove_shared = rm -f $(to_lib)/$(call shared,$1) \
	$(foreach number,$(ABI) $(VERSION),$(to_lib)/$(call shared,$1,.$(number)))

# $(call remove_folder,FOLDER,FILES) keeps the folder if someone has added to it.
define remove_folder
rm -f $(foreach file,$2,$1/$(file))
test ! -d $1 || test -n "$$(ls -A $1)" || rmdir $1
endef

# `cargo package` cannot hold the workspace's several crates in one archive.
dist:
	mkdir -p $(CARGO_TARGET_DIR)
	git archive --prefix=dialex-$(VERSION)/ -o $(CARGO_TARGET_DIR)/dialex-$(VERSION).tar.gz HEAD

# Debian's names for a system have no vendor.
deb: gnu_type = $(or $(subst -unknown-,-,$(CARGO_BUILD_TARGET)),$(shell dpkg-architecture -q DEB_HOST_GNU_TYPE))
deb: folder = $(TARGET_OUT)/debian
deb: $(OUT)/.built
	rm -rf $(folder)
	multiarch=$$(dpkg-architecture -t $(gnu_type) -q DEB_HOST_MULTIARCH) && \
		$(MAKE) install DESTDIR=$(folder)/work/staged PREFIX=/usr LIBDIR=lib/$$multiarch
	packaging/build-deb $(folder) $(VERSION) $(gnu_type)

clean:
	$(CARGO) clean
