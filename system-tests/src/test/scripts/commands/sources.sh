sample_tree outside
head -c 3M /dev/urandom >outside/large
truncate -s 1T outside/sparse
echo end >>outside/sparse
mkfifo outside/pipe
echo walrus >outside/notes
setfattr -n user.xdg.tags -v theirs outside/notes
mount_vault
counts() { vaultfs source sync --json --vault "$VAULT" | json '*(j[0]["job"][key] for key in "added changed moved deleted bytesRead".split())'; }

vaultfs source add out "file://$SCRATCH/outsid%65" "$DIR/in/deep"
ls "$DIR"
counts
equal "$(listing "$DIR/in/deep")" "$(listing outside)"
diff -r --no-dereference -x sparse -x pipe outside "$DIR/in/deep"
equal "$(tail -c4 "$DIR/in/deep/sparse") $(ls "$DIR/.vault/search/walrus tag:theirs")" 'end notes'
equal "$(counts)" '0 0 0 0 0'

vaultfs tag add mine "$DIR/in/deep/notes"
echo heron >>outside/notes
equal "$(counts)" '0 1 0 0 13'
mv outside/notes outside/empty/moved
mv 'outside/a b' outside/renamed
rm outside/large
equal "$(counts)" '0 0 4 1 0'
equal "$(listing "$DIR/in/deep")" "$(listing outside)"
equal "$(versions in/deep/empty/moved) $(vaultfs tag list "$DIR/in/deep/empty/moved" | xargs)" 'walrus walrus heron theirs mine'
test -e "$DIR/.vault/deleted/in/deep/large"

# A source that is gone or empty deletes nothing, mounted or not.
expected=$(listing "$DIR/in/deep")
vaultfs unmount "$DIR"
mv outside away
refused 1 "cannot sync 'out'.*No such file" source sync --vault "$VAULT"
mkdir outside
refused 1 'not mounted there.*--allow-empty' source sync out --vault "$VAULT"
vaultfs source list --vault "$VAULT" | grep 'failed: 0 added'
mount_vault
equal "$(listing "$DIR/in/deep")" "$expected"
refused 1 'apart from it' source add own "$DIR/in" "$DIR/x"
refused 1 "folder of the source 'out'" source add other away "$DIR/in"
refused 1 'no connector for ftp' source add other ftp://host/x "$DIR/x"
vaultfs source remove out --vault "$VAULT"
equal "$(vaultfs source list --json "$DIR")" '[]'
log_is_clean

# What the user cannot read is an error, and stays in the vault.
needs_root
cp -RL "$APP" app
mkdir -p home/files/closed
echo a >home/files/closed/a
echo b >home/files/b
chown -R nobody home
user() { as_nobody app/vaultfs "$@" --vault home/vault; }
as_nobody app/vaultfs init home/vault
user source add home home /home
user source sync
chmod 0 home/files/closed home/files/b
fails 'home: /files/closed: .*Permission denied' user source sync
equal "$(user cat /home/files/closed/a) $(user cat /home/files/b) $(user deleted)" 'a b '
