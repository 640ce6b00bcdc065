needs_root
truncate -s 96M disk.img
mkfs.ext4 -q -m0 disk.img
mkdir small
mount -o loop disk.img small
VAULT=$SCRATCH/small/vault
mount_vault
cd "$DIR"
vaultfs config set search.background false

# With no descriptor free, a commit cannot start its pack. It goes through once there is one.
pid=$(daemon_pid)
limit=$(prlimit --pid "$pid" --nofile --output SOFT --noheadings --raw)
prlimit --pid "$pid" --nofile=3:
fails 'Input/output error' sh -c 'echo accepted >early; sync early'
prlimit --pid "$pid" --nofile="$limit":
echo later >late
sync late
equal "$(vaultfs status --json | json 'j["failure"]')" None

# A deleted file's attributes move to the history, so deleting many takes room.
mkdir heavy
py <<'PY'
for n in range(250):
    os.mknod(f"heavy/{n}")
    os.setxattr(f"heavy/{n}", "user.preview", os.urandom(60000))
PY
sync heavy
fails 'No space left' dd if=/dev/urandom of=big bs=256K
fails 'No space left' rm -r heavy
sync .
rm big
vaultfs prune --older-than 0s --yes
rm -r heavy
head -c 1M /dev/urandom >last
remount
equal "$(cat early late | xargs) $(stat -c %s last)" "accepted later $((1 << 20))"
vaultfs fsck --full
