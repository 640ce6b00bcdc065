# While the disk with the packs takes no writes, an fsync hangs. Everything else goes on.
needs_root
truncate -s 128M disk.img
mkfs.ext4 -q disk.img
vaultfs init "$VAULT" --backend "$BACKEND" >/dev/null
mount -o loop disk.img "$VAULT/packs"
mount_vault
echo readable >"$DIR/old"
cd "$DIR"
remount
thaw() { fsfreeze -u "$VAULT/packs" 2>/dev/null || true; }
(sleep 60 && thaw) &
guard=$!
trap 'thaw; pkill -P $guard || true' EXIT
fsfreeze -f "$VAULT/packs"
(echo waiting >new && sync new) &
eventually test -s new
timeout 30 bash -ec 'sleep 0.2; mkdir d; echo more >d/f; [ "$(cat old)" = readable ]'
kill -0 $!
thaw
wait $!

# Once idle, no thread of the file system runs at all.
vaultfs sync
cd "$SCRATCH"
daemon=$(daemon_pid)
switches() {
  grep -lE '^Name:.(fuse|committer|content|maintenance)' "/proc/$daemon"/task/*/status |
    xargs grep -h ctxt_switches
}
is_idle() { [ "$(switches)" = "$(sleep 1 && switches)" ]; }
eventually is_idle
