#!/usr/bin/env bats
# What is installed and packed from the present build. `make check-install` does the rest.

load common

in_tree() {
    make -s --no-print-directory -C "$ROOT" "$@"
}

setup_file() {
    export STAGE="$BATS_FILE_TMPDIR/a stage"
    export INSTALLED=$STAGE/opt/or
    (umask 077 && in_tree install DESTDIR="$STAGE" PREFIX=/opt/or)
}

files_in() {
    (cd "$1" && find . -type f ! -name '*~' ! -name '.*.sw?' ! -path '*/__pycache__/*' | sort)
}

# completes SHELL: the same keys give the same words in each shell.
completes() {
    mkdir folder
    touch folder.csv orders.csv
    HOME=$PWD timeout 60 zsh -f "$ROOT/tests/press-tab.zsh" "$1" "$INSTALLED/share" \
        'cutstock --ker' 'cutstock -t pat' 'cutstock --table=it' 'dea --rts v' 'dea --plot=pn' \
        'vrp-tabu --format g' 'cutstock --stock or' 'cutstock --stock=or' 'cutstock -o fol' \
        'cutstock --plot or' 'uta --min a --min b or' 'newton --start x=1 --search ar' >got
    # zsh joins a value to its option by "=", and bash by a blank.
    same "$(sed 's/--kerf=/--kerf /' got)" \
        'cutstock --kerf X' 'cutstock -t patterns X' 'cutstock --table=items X' 'dea --rts vrs X' \
        'dea --plot=png X' 'vrp-tabu --format geojson X' 'cutstock --stock orders.csv X' \
        'cutstock --stock=orders.csv X' 'cutstock -o folder/X' 'cutstock --plot orders.csv X' \
        'uta --min a --min b orders.csv X' 'newton --start x=1 --search armijo X'
}

@test "each tool is installed with its page and completions, readable by all" {
    for source in "$ROOT"/cmd/*.c; do
        tool=$(basename "$source" .c)
        "$INSTALLED/bin/$tool" --version | grep -q "^$tool "
        bash -n "$INSTALLED/share/bash-completion/completions/$tool"
        zsh -n "$INSTALLED/share/zsh/site-functions/_$tool"
    done
    for page in "$ROOT"/man/*.[157]; do
        cmp "$page" "$INSTALLED/share/man/man${page##*.}/${page##*/}"
    done
    same "$(files_in "$INSTALLED/share/orutils/examples")" "$(files_in "$EXAMPLES")"
    same "$(find "$INSTALLED" ! -perm -444)" ''
}

@test "the installed examples run, and write nothing where they are installed" {
    before=$(files_in "$INSTALLED")
    for example in "$INSTALLED"/share/orutils/examples/*/run.sh; do
        echo "$example"
        PATH=$INSTALLED/bin:$PATH "$example" >printed
        [[ -s printed ]]
    done
    same "$(files_in "$INSTALLED")" "$before"
}

@test "bash completes options, values, files and folders" {
    completes bash
}

@test "zsh completes options, values, files and folders" {
    completes zsh
}

@test "uninstall removes all that was installed, and nothing else" {
    cp -R "$STAGE" stage
    touch stage/opt/or/bin/other stage/opt/or/share/man/man1/other.1
    in_tree uninstall DESTDIR="$PWD/stage" PREFIX=/opt/or
    same "$(files_in stage)" ./opt/or/bin/other ./opt/or/share/man/man1/other.1
    [[ ! -e stage/opt/or/share/orutils ]]
}

@test "the tarball holds the source and no build, and makes itself again without git" {
    in_tree dist PACKAGE_DIR="$PWD"
    tar -xzf orutils-*.tar.gz
    tree=orutils-$(cutstock --version | awk '{ print $3 }')
    for folder in cmd examples lib man scripts tests; do
        same "$(files_in "$tree/$folder")" "$(files_in "$ROOT/$folder")"
    done
    [[ ! -e $tree/build && ! -e $tree/.git && -x $tree/scripts/run-tests ]]
    make -s -C "$tree" dist PACKAGE_DIR="$PWD/again"
    cmp "$tree.tar.gz" "again/$tree.tar.gz"
}

@test "the package holds the tools, and depends on the package of each library that they link" {
    command -v dpkg-shlibdeps >/dev/null || skip 'needs dpkg-dev'
    DPKG_DEB_COMPRESSOR_TYPE=none in_tree deb PACKAGE_DIR="$PWD"
    dpkg-deb --extract orutils_*.deb root
    same "$(files_in root/usr/bin)" "$(files_in "$INSTALLED/bin")"
    [[ -f root/usr/share/man/man7/orutils.7.gz && -f root/usr/share/zsh/vendor-completions/_dea ]]
    [[ -x root/usr/share/doc/orutils/examples/mill/run.sh ]]
    root/usr/bin/dea --version
    dpkg-deb --field orutils_*.deb Depends | tr , '\n' | awk '{ print $1 }' | sort -u >declared
    objdump -p root/usr/bin/* | awk '$1 == "NEEDED" { print "*/" $2 }' | sort -u | xargs dpkg -S |
        cut -d : -f 1 | sort -u >owners
    grep -q glpk owners
    # A library may have further owners, built for other processors.
    same "$(comm -23 declared owners)" ''
    same "$(grep -E 'glpk|csv|cholmod|klu|libamd|^libc6$' owners | comm -13 declared -)" ''
}

@test "make figures draws the committed set of figures" {
    in_tree figures FIGURE_DIR="$PWD/figures"
    same "$(files_in figures)" "$(files_in "$EXAMPLES/figures")"
    for figure in figures/*.svg; do
        grep -q '</svg>' "$figure"
    done
}
