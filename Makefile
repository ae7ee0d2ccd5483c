# Builds and installs dialex. docs/install.md describes the targets and the variables.

PREFIX ?= /usr/local
LIBDIR ?= lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -Wall -Wextra
export CARGO_TARGET_DIR

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI := $(shell sed -n 's/^const ABI_VERSION: u32 = \(.*\);/\1/p' src/libdialex/build.rs)
TARGET_OUT := $(CARGO_TARGET_DIR)$(addprefix /,$(CARGO_BUILD_TARGET))
OUT := $(TARGET_OUT)/release
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find .cargo src -type f)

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

# $(call fill,PREFIX,LIBDIR) is a filter that fills in a template. A path is escaped for
# pkg-config or CMake, and then for sed. A relative LIBDIR stays relative to the prefix, so
# that `pkg-config --define-prefix` can follow an installation that has moved.
escaped = sed -e 's/[ "\#'\''\\]/\\&/g' -e 's/[\\&|]/\\&/g'
escape = $$(printf '%s\n' $(call quote,$1) | $(escaped))
fill = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@ABI@|$(ABI)|' -e "s|@PREFIX@|$(call escape,$1)|" \
	-e "s|@LIBDIR@|$(call escape,$(call absolute,$2,$${prefix}))|"

.PHONY: build test bench example install uninstall dist deb clean

build:
	$(CARGO) build --release --locked
	@touch $(OUT)/.built

# Lets `make && sudo make install` work where root has no Rust.
$(OUT)/.built: $(SOURCES)
	$(MAKE) build

test:
	$(CARGO) test --workspace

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
	$(CC) $(CFLAGS) examples/search.c -o $(OUT)/search -Wl,-rpath,'$$ORIGIN' \
		$$($(PKG_CONFIG) --cflags --libs $(OUT)/dialex.pc)
	$(OUT)/search '([[:alnum:].]+)@([[:alnum:].]+)' examples/contacts.txt

install: $(OUT)/.built
	install -d $(to_lib)/pkgconfig $(to_cmake) $(to_libexec) $(to_prefix)/share/man/man1
	install -D -m 755 -t $(to_prefix)/bin $(OUT)/dialex
	install -D -m 644 -t $(to_prefix)/include include/dialex.h
	install -D -m 644 -t $(to_prefix)/include/dialex include/dialex/regex.h
	install -D -m 644 -t $(to_prefix)/share/doc/dialex LICENSE-APACHE LICENSE-MIT
	install -m 644 -t $(to_lib) $(OUT)/libdialex.a
	$(call install_shared,libdialex.so)
	$(call install_shared,libdialex_compat.so)
	ln -sfr $(to_lib)/libdialex_compat.so.$(VERSION) $(to_libexec)/libdialex_compat.so
	@$(call install_filled,pkgconfig/dialex.pc.in,$(to_lib)/pkgconfig/dialex.pc)
	@$(call install_filled,pkgconfig/dialex-compat.pc.in,$(to_lib)/pkgconfig/dialex-compat.pc)
	@$(call install_filled,docs/dialex.1,$(to_prefix)/share/man/man1/dialex.1)
	install -m 644 -t $(to_cmake) cmake/dialex-targets.cmake
	@$(call install_filled,cmake/dialex-config.cmake.in,$(to_cmake)/dialex-config.cmake,$(relate))
	@$(call install_filled,cmake/dialex-config-version.cmake.in,$(to_cmake)/dialex-config-version.cmake)

define install_shared
install -m 755 $(OUT)/$1 $(to_lib)/$1.$(VERSION)
ln -sf $1.$(VERSION) $(to_lib)/$1.$(ABI)
ln -sf $1.$(ABI) $(to_lib)/$1
endef

# $(call install_filled,TEMPLATE,FILE,MORE ARGUMENTS FOR SED)
install_filled = $(call fill,$(prefix),$(LIBDIR)) $3 <$1 >$2 && chmod 644 $2
relate = -e "s|@LIB_TO_INCLUDE@|$$(realpath --relative-to=$(to_lib) $(to_prefix)/include | $(escaped))|"

# Shared folders such as bin and lib stay: they may be older than the installation.
uninstall:
	rm -f $(to_prefix)/bin/dialex $(to_prefix)/share/man/man1/dialex.1
	rm -f $(to_prefix)/include/dialex.h $(to_lib)/libdialex.a
	rm -f $(to_lib)/pkgconfig/dialex.pc $(to_lib)/pkgconfig/dialex-compat.pc
	$(call remove_shared,libdialex.so)
	$(call remove_shared,libdialex_compat.so)
	$(call remove_folder,$(to_prefix)/include/dialex,regex.h)
	$(call remove_folder,$(to_prefix)/share/doc/dialex,LICENSE-APACHE LICENSE-MIT)
	$(call remove_folder,$(to_libexec),libdialex_compat.so)
	$(call remove_folder,$(to_cmake),dialex-config.cmake dialex-config-version.cmake dialex-targets.cmake)

remove_shared = rm -f $(to_lib)/$1 $(to_lib)/$1.$(ABI) $(to_lib)/$1.$(VERSION)

# $(call remove_folder,FOLDER,FILES) keeps the folder if someone has added to it.
define remove_folder
rm -f $(foreach file,$2,$1/$(file))
test ! -d $1 || rmdir --ignore-fail-on-non-empty $1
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
