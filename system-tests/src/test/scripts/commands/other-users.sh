# In a namespace of its own, where /dev/fuse is open to all as on a desktop.
needs_root
cp -RL "$APP" app
mkdir devices home
chown nobody home
in_namespace '
  PATH=$SCRATCH/app:$PATH
  mount -t tmpfs none devices
  mknod -m 666 devices/fuse c 10 229
  mount --bind devices/fuse /dev/fuse
  as_other() { setpriv --reuid=daemon --regid=daemon --clear-groups "$@"; }
  for adapter in libfuse3 jnr-fuse; do
    as_nobody vaultfs mount --create --adapter $adapter "$SCRATCH/home/vault" home/drive
    as_nobody sh -ec "echo $adapter >home/drive/f; vaultfs log home/drive/f"
    fails "Permission denied" as_other ls home/drive
    fails "run this as the vault.s owner" as_other vaultfs status --vault home/vault
    chmod 755 home/vault
    chmod 666 home/vault/control.sock home/vault/format
    fails "only the vault.s owner" as_other vaultfs status --vault home/vault
    chmod 700 home/vault
    vaultfs status --vault home/vault
    as_nobody vaultfs unmount home/drive
  done
  # What root writes stays usable by the owner.
  vaultfs compact --vault home/vault
  vaultfs config set log.level warn --vault home/vault
  foreign=$(find home/vault ! -user nobody)
  equal "$foreign" ""
  equal "$(as_nobody vaultfs cat --vault home/vault /f --version 1)" libfuse3'
