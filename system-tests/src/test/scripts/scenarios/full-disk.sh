needs_root
mkdir small
mount -t tmpfs -o size=64m none small
VAULT=$SCRATCH/small/vault
mount_vault
cd "$DIR"
echo safe >kept
fails 'No space left' dd if=/dev/urandom of=big bs=1M count=100
sync big
rm big
vaultfs prune --older-than 0s --yes
head -c 20M /dev/urandom >again
remount
equal "$(cat kept) $(stat -c %s again)" "safe $((20 << 20))"
log_is_clean
