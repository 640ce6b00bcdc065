mkdir -p outside/disk
echo one >outside/a
echo two >outside/b
mount_vault
refused 2 'empty' source add out '' "$DIR/in"
refused 2 'empty' source add out outside '' --vault "$VAULT"
refused 2 'empty' source sync '' --vault "$VAULT"
vaultfs source add out outside "$DIR/in"
vaultfs branch create side --vault "$VAULT"
refused 2 'leave out --branch' source remove out --branch side --vault "$VAULT"
held() { vaultfs source list --json "$DIR" | json '*(each[key] for each in j[0]["held"] for key in ("path", "reason", "option"))'; }

# A path that is longer than Linux takes in one call.
long=$(printf '%0200d' 0)
(cd outside && for _ in $(seq 45); do mkdir "$long" && cd "$long"; done && echo deep >leaf)
vaultfs source sync --vault "$VAULT"
equal "$(find "$DIR/in" -name leaf -execdir cat {} +)" deep
rm -r "outside/$long"

echo mine >"$DIR/in/a"
rm outside/a
fails 'out: /a: held back.*--overwrite' vaultfs source sync --vault "$VAULT"
equal "$(held) $(cat "$DIR/in/a")" '/a edited --overwrite mine'
vaultfs source sync --overwrite --vault "$VAULT"
test ! -e "$DIR/in/a"

# A mount of the same disk, whose mount point goes with it.
needs_root
mkdir card
echo photo >card/photo
mount --bind card outside/disk
vaultfs source sync --vault "$VAULT"
umount outside/disk
rmdir outside/disk
fails 'out: /disk: held back.*1 file stays.*--allow-empty' vaultfs source sync --vault "$VAULT"
fails 'held back' vaultfs source sync --vault "$VAULT"
equal "$(held) $(cat "$DIR/in/disk/photo")" '/disk source_gone --allow-empty photo'
vaultfs source sync --allow-empty --vault "$VAULT"
test ! -e "$DIR/in/disk"
log_is_clean
