# What leaves the tree: install, uninstall, dist, deb and the README's figures. The Makefile
# includes this file.

BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
BASH_COMPLETIONS ?= $(DATADIR)/bash-completion/completions
ZSH_COMPLETIONS ?= $(DATADIR)/zsh/site-functions
PACKAGE_DIR ?= $(BUILD)
FIGURE_DIR ?= examples/figures

RELEASE = orutils-$(VERSION)
TOOL_NAMES = $(notdir $(TOOLS))
COMPLETIONS = $(TOOL_NAMES:%=$(BUILD)/completions/bash/%) $(TOOL_NAMES:%=$(BUILD)/completions/zsh/_%)
MAN_SECTIONS = 1 5 7
DISTRIBUTED = Makefile README.md cmd examples lib man scripts tests \
	$(wildcard .ci .clang-* .gitignore .*.ini .*.toml)

# Asks the file system and not git, which an unpacked tarball lacks.
files_under = find $(1) -name __pycache__ -prune -o -type f ! -name '*~' ! -name '.*.sw?' -print | \
	LC_ALL=C sort
installed_pages = $(foreach page,$(filter %.$(1),$(MANUAL)),"$(DESTDIR)$(MANDIR)/man$(1)/$(notdir $(page))")

.PHONY: install uninstall dist deb check-install figures

$(BUILD)/completions/bash/%: $(BUILD)/bin/%
	@mkdir -p $(@D)
	@$< --completion bash >$@

$(BUILD)/completions/zsh/_%: $(BUILD)/bin/%
	@mkdir -p $(@D)
	@$< --completion zsh >$@

# Made with the tools, so that `make && sudo make install` leaves nothing of root's in the tree.
all: $(COMPLETIONS)

install: all
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(BASH_COMPLETIONS)" "$(DESTDIR)$(ZSH_COMPLETIONS)"
	install -m 755 $(TOOLS) "$(DESTDIR)$(BINDIR)"
	@install -m 644 $(filter $(BUILD)/completions/bash/%,$(COMPLETIONS)) "$(DESTDIR)$(BASH_COMPLETIONS)"
	@install -m 644 $(filter $(BUILD)/completions/zsh/%,$(COMPLETIONS)) "$(DESTDIR)$(ZSH_COMPLETIONS)"
	@$(foreach section,$(MAN_SECTIONS),install -d "$(DESTDIR)$(MANDIR)/man$(section)" && \
		install -m 644 $(filter %.$(section),$(MANUAL)) "$(DESTDIR)$(MANDIR)/man$(section)" &&) true
	@$(call files_under,examples) | while read -r file; do \
		if [ -x "$$file" ]; then mode=755; else mode=644; fi; \
		install -d "$(DESTDIR)$(DATADIR)/orutils/$${file%/*}" && \
		install -m $$mode "$$file" "$(DESTDIR)$(DATADIR)/orutils/$$file" || exit; \
	done

uninstall:
	@rm -f $(foreach tool,$(TOOL_NAMES),"$(DESTDIR)$(BINDIR)/$(tool)" \
		"$(DESTDIR)$(BASH_COMPLETIONS)/$(tool)" "$(DESTDIR)$(ZSH_COMPLETIONS)/_$(tool)")
	@rm -f $(foreach section,$(MAN_SECTIONS),$(call installed_pages,$(section)))
	rm -rf "$(DESTDIR)$(DATADIR)/orutils/examples"
	@rmdir "$(DESTDIR)$(DATADIR)/orutils" 2>/dev/null || true

dist:
	@mkdir -p "$(PACKAGE_DIR)"
	@$(call files_under,$(DISTRIBUTED)) | tar -cf "$(PACKAGE_DIR)/$(RELEASE).tar" -T - \
		--transform 's,^,$(RELEASE)/,' --owner 0 --group 0 --numeric-owner --mode u+w,go=u-w
	@gzip -fn "$(PACKAGE_DIR)/$(RELEASE).tar"
	@echo "$(PACKAGE_DIR)/$(RELEASE).tar.gz"

deb: all
	@stage=$$(mktemp -d) && trap 'rm -rf "$$stage"' EXIT && \
		$(MAKE) -s install DESTDIR="$$stage/debian/orutils" PREFIX=/usr BINDIR=/usr/bin \
			DATADIR=/usr/share MANDIR=/usr/share/man \
			BASH_COMPLETIONS=/usr/share/bash-completion/completions \
			ZSH_COMPLETIONS=/usr/share/zsh/vendor-completions && \
		scripts/build-deb "$$stage" $(VERSION) "$(PACKAGE_DIR)"

check-install:
	scripts/check-install

figures: all
	@$(WITH_TOOLS) scripts/draw-figures "$(FIGURE_DIR)"
