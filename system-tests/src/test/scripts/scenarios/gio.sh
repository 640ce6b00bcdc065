# What a file manager does, through the same library.
mount_vault
export XDG_RUNTIME_DIR=$SCRATCH/run GVFS_DISABLE_FUSE=1 GIO_USE_VOLUME_MONITOR=unix
mkdir -m 700 run
dbus-run-session -- bash -c '. "$SCRIPTS/prelude.sh"
  echo "$DBUS_SESSION_BUS_ADDRESS" >bus
  gio mount --list | grep "drive -> file://$DIR"
  size=$(gio info -f -a filesystem::size "$DIR" | grep -o "[0-9]*$" | tail -1)
  equal "$size" "$(df -B1 --output=size "$VAULT" | tail -1 | xargs)"
  echo text >source
  setfattr -n user.xdg.tags -v kept source
  mkdir "$DIR/folder"
  gio copy --preserve source "$DIR/a"
  gio rename "$DIR/a" "b c"
  gio move "$DIR/b c" "$DIR/folder/"
  gio trash "$DIR/folder/b c"
  left=$(find "$DIR/folder" "$DIR/.vault/tags/kept" -mindepth 1)
  equal "$left" ""
  listed() { gio trash --list | grep -F "$DIR/folder/b c" >entry; }
  eventually listed
  gio trash --restore "$(cut -f1 entry)"
  equal "$(cat "$DIR/.vault/tags/kept/b c")" text'
# The session's services write into the scratch folder as they end.
session_is_over() { ! grep -qsz "^DBUS_STARTER_ADDRESS=$(cat bus)" /proc/[0-9]*/environ; }
eventually session_is_over
log_is_clean
