#!/usr/bin/env bash
# usage: lint.sh BUILD_FOLDER        From the top of the source tree.
set -euo pipefail
build=$1
mapfile -t files < <(find src tests tools -name '*.[ch]' | sort)

# A folder includes only from those before it, no program from another, and only app/ includes GTK.
check_layers() {
  local allowed='resources|'
  for folder in $(sed -nE "s/^subdir\('(.*)'\)/\1/p" src/meson.build); do
    if grep -rnE '^#include "[a-z]+/' "src/$folder" | grep -vE "\"($allowed$folder)/"; then
      return 1
    fi
    [[ -f src/$folder/main.c ]] || allowed+="$folder|"
  done
  ! grep -rnE '^#include <(gtk|gdk|adwaita)' src --exclude-dir=app
}

# No two modules include or call each other, however indirectly. tsort names any circle.
check_circles() {
  grep -roE '^#include "[a-z]+/[^"]+' src |
    sed -E 's/^src\/(.*)\.[ch]:#include "(.*)\.h$/\1 \2/; s/-private//g' | tsort >/dev/null
  find "$build/src" -name '*.o' -exec nm --print-file-name --extern-only {} + |
    awk '$NF ~ /^bw_/ { sub(/:.*/, "", $1); if ($(NF - 1) == "U") used[$1 " " $NF]; else home[$NF] = $1 }
      END { for (use in used) { split(use, part); if (part[2] in home) print part[1], home[part[2]] } }' |
    tsort >/dev/null
}

check_purposes() {
  awk 'FNR == 3 && !/^\/\* / { print FILENAME ": line 3 must say what the file is for"; bad = 1 }
    END { exit bad }' "${files[@]}"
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
echo 'Circles' && check_circles
echo 'Purposes' && check_purposes
echo 'Translations' && check_translations
echo 'clang-tidy' && tidy
