VAULT="$SCRATCH/100% (odd)"
mount_vault
vaultfs config set log.level debug --vault "$VAULT"
py "$DIR/$(printf 'n%.0s' {1..255})" <<'EOF'
import sys
os.makedirs(sys.argv[1] + '/inner')
for _ in range(15_000):
    raises(errno.ENOTEMPTY, os.rmdir, sys.argv[1])
EOF
vaultfs unmount "$DIR"
grep -q Mounted "$VAULT/log/vaultfs.log.1"
grep -q Unmounted "$VAULT/log/vaultfs.log"
equal "$(find "$VAULT/log" -perm /077)" ''
