#!/bin/sh
# Puts this copy of Exdate in your menu and has it open .exdate files. Needs no root.
# Ajoute cette copie d'Exdate à votre menu et lui associe les fichiers .exdate.
# Usage: add-to-menu.sh [--remove]
set -eu

here=$(dirname "$(readlink -f "$0")")
data=${XDG_DATA_HOME:-$HOME/.local/share}

say() {
    case ${LC_ALL:-${LANG:-}} in
        fr*) printf '%s\n' "$2" ;;
        *) printf '%s\n' "$1" ;;
    esac
}

shipped() {
    (cd "$here/share" && find . -type f)
}

add() {
    shipped | while read -r file; do
        mkdir -p "$(dirname "$data/$file")"
        cp "$here/share/$file" "$data/$file"
    done
    # A desktop entry is unescaped twice: as a value, then as a command line.
    program=$(printf '%s' "$here/exdate" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    {
        grep -v '^Exec=' "$here/share/applications/exdate.desktop"
        printf 'Exec="%s" %%F\n' "$program"
    } >"$data/applications/exdate.desktop"
    say "Exdate is in your menu. If you move this folder, run this again." \
        "Exdate est dans votre menu. Si vous déplacez ce dossier, relancez ce script."
}

remove() {
    shipped | while read -r file; do
        rm -f "$data/$file"
    done
    say "Exdate is out of your menu. Your settings and cases are kept." \
        "Exdate est retiré de votre menu. Vos paramètres et vos dossiers sont conservés."
}

case ${1:-} in
    "") add ;;
    --remove) remove ;;
    *)
        say "Usage: add-to-menu.sh [--remove]" "Utilisation : add-to-menu.sh [--remove]" >&2
        exit 2
        ;;
esac

# A desktop that lacks one of these tools keeps no such index.
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
