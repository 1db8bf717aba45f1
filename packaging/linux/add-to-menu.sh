#!/bin/sh
# Put DMAN in this user's applications menu; with --remove, take it out.
# Run it again after moving the folder.
set -eu
here=$(dirname "$(readlink -f "$0")")
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/dman.desktop
icon=$data/icons/hicolor/scalable/apps/dman.svg

case ${1:-} in
"")
    mkdir -p "$(dirname "$entry")" "$(dirname "$icon")"
    cp "$here/dman.svg" "$icon"
    # A desktop entry escapes these characters once for the quotes, and again as a string.
    program=$(printf %s "$here/dman-console" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    {
        grep -v '^Exec=' "$here/dman.desktop"
        printf 'Exec="%s" %%f\n' "$program"
    } >"$entry"
    echo "Added $entry"
    ;;
--remove)
    rm -f "$entry" "$icon"
    echo "Removed $entry"
    ;;
*)
    echo "Usage: $0 [--remove]" >&2
    exit 2
    ;;
esac
