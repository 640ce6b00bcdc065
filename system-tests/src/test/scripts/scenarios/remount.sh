mount_vault
cd "$DIR"
sample_tree tree
setfattr -n user.k -v value tree/numbers
cp -a tree "$SCRATCH/expected"
before=$(listing .; find . -printf '%i %C@\n')
equal "$(vaultfs status --json | json 'j["adapter"], j["backend"]')" "$ADAPTER $BACKEND"
daemon=$(daemon_pid)
remount --read-only
is_gone "$daemon"
diff -r tree "$SCRATCH/expected"
equal "$(listing .; find . -printf '%i %C@\n')" "$before"
equal "$(getfattr --only-values -n user.k tree/numbers)" value
fails 'Read-only' touch new
refused 1 read-only snapshot create s
equal "$(find "$VAULT" -perm /077)" ''
log_is_clean
