#!/usr/bin/env bash
# usage: lint.sh BUILD_FOLDER        From the top of the source tree.
set -euo pipefail
build=$1
mapfile -t files < <(find src tests -name '*.[ch]' | sort)

# A folder includes only from those before it, and only app/ includes GTK.
check_layers() {
  local layers='dsp formats analysis demo review charts clinic' allowed='resources|'
  for folder in $layers app cli server; do
    if grep -nE '^#include "[a-z]+/' src/"$folder"/*.[ch] | grep -vE "\"($allowed$folder)/"; then
      return 1
    fi
    [[ $layers != *$folder\ * && $folder != clinic ]] || allowed+="$folder|"
  done
  ! grep -rnE '^#include <(gtk|gdk|adwaita)' src --exclude-dir=app
}

check_translations() {
  grep -rlE '\b(N?_|ngettext) \(|translatable=|<summary>|^Comment=' data src ui | LC_ALL=C sort |
    diff - po/POTFILES
  meson compile -C "$build" beatwall-pot >/dev/null
  for language in $(<po/LINGUAS); do
    msgfmt --check -o /dev/null "po/$language.po"
    msgcmp "po/$language.po" po/beatwall.pot
  done
}

tidy() {
  printf '%s\n' "${files[@]}" | grep '\.c$' |
    xargs -P "$(nproc)" -n 4 clang-tidy --quiet -p "$build" 2> >(grep -v 'warnings\? generated' >&2)
}

echo 'Formatting' && clang-format --dry-run --Werror "${files[@]}"
echo 'Layers' && check_layers
echo 'Translations' && check_translations
echo 'clang-tidy' && tidy
