needs_root
truncate -s 96M disk.img
mkfs.ext4 -q -m0 disk.img
mkdir small
mount -o loop disk.img small
VAULT=$SCRATCH/small/vault
mount_vault
cd "$DIR"
echo safe >kept
fails 'No space left' dd if=/dev/urandom of=big bs=1M count=100
sync big
fails 'No space left' sh -ec 'for i in $(seq 100000); do echo "$i" >"small$i"; done'
rm big small*
vaultfs prune --older-than 0s --yes
head -c 20M /dev/urandom >again
sync again
log_is_clean

# Another program takes every last block, with a write on its way.
echo accepted >late
fails 'No space left' dd if=/dev/zero of="$SCRATCH/small/filler" bs=4k
sync late
fails 'No space left' dd if=/dev/urandom of=more bs=1M count=10
rm -f again more
vaultfs prune --older-than 0s --yes
vaultfs gc
head -c 1M /dev/urandom >last
remount
equal "$(cat kept late | xargs) $(stat -c %s last)" "safe accepted $((1 << 20))"
vaultfs fsck --full
