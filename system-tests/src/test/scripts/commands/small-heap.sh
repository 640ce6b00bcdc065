# Work that the heap could not hold is refused with nothing changed, or done in steps.
mount_vault
cd "$DIR"
vaultfs config set search.background false
mkdir d
py <<'PY'
for i in range(400):
    os.mknod("d/%d" % i)
    os.setxattr("d/%d" % i, "user.a", bytes(65000))
PY
vaultfs snapshot create full
cd "$SCRATCH"
vaultfs unmount "$DIR"

export VAULTFS_JAVA_OPTS='-Xms32m -Xmn16m -Xmx128m'
vaultfs branch create --vault "$VAULT" large
vaultfs clone --vault "$VAULT" --branch large /d /copy
refused 1 'nothing was changed' branch merge --vault "$VAULT" large
refused 1 'nothing was changed' snapshot rollback --vault "$VAULT" --branch large full
equal "$(vaultfs snapshot list --vault "$VAULT" --json | json 'len(j)')" 1
equal "$(vaultfs snapshot diff --vault "$VAULT" main large --json | json 'len(j)')" 401
vaultfs fsck --vault "$VAULT"
