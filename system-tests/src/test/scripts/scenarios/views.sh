mount_vault
cd "$DIR"
sample_tree tree
echo needle >tree/note
cp -a tree "$SCRATCH/expected"
vaultfs snapshot create 'my snapshot'
moment=$(date +%FT%T.%N)
echo changed >tree/note
rm tree/numbers tree/a*/deep/noise

equal "$(ls -A)" tree
for past in '.vault/snapshots/my snapshot' ".vault/at/$moment"; do
  diff -r "$past/tree" "$SCRATCH/expected"
  cp -a "$past/tree" copy
  equal "$(listing copy)" "$(listing "$SCRATCH/expected")"
  rm -r copy
  equal "$(grep -rl needle "$past")" "$past/tree/note"
  fails Read-only touch "$past/tree/note"
  fails Read-only rm "$past/tree/note"
done
equal "$(cat .vault/at/now/tree/note)" changed
equal "$(grep -rh . .vault/versions/tree/note | sort | xargs)" 'changed needle'
fails 'No such file' ls .vault/at/1999-01-01 .vault/at/nonsense .vault/snapshots/none
equal "$(comm -12 <(find . -printf '%i\n' | sort) <(find .vault -printf '%i\n' | sort))" ''
fails . rmdir .vault
vaultfs config set mount.list-vault-folder true
equal "$(ls -A | xargs)" '.vault tree'

vaultfs mount --create --adapter "$ADAPTER" --snapshot 'my snapshot' "$VAULT" "$SCRATCH/then"
cd "$SCRATCH"
refused 1 'is mounted on' snapshot delete 'my snapshot' --yes --vault "$VAULT"
vaultfs unmount "$DIR"
diff -r then/tree expected
fails Read-only touch then/new
mount_vault
vaultfs unmount then
equal "$(cat "$DIR/tree/note")" changed
log_is_clean
