# Each gets one line, and nothing is made or changed.
mkdir empty full plain
touch full/file plain/file
vaultfs init "$VAULT" >/dev/null
cp -a "$VAULT" newer
sed -i 's/format [0-9]*/format 99/' newer/format
state() { find . -mindepth 1 ! -name output -printf '%p %s %m %T@\n' | sort; }
before=$(state)

refused 1 'not a vault.*vaultfs init' mount plain empty
refused 1 'does not exist.*--create' mount missing empty
refused 1 'not a vault and not empty' mount --create plain new
refused 1 'a vault already' init vault
refused 1 'does not exist; make it' mount vault missing
refused 1 'not empty' mount --create new full
refused 1 'not a folder' mount vault full/file
refused 1 'inside its mount point' mount --create new/vault new
refused 1 'inside the vault' mount --create vault vault/inner
refused 1 'upgrade vaultfs' mount newer empty
refused 2 'there are: auto' mount vault empty --adapter other
refused 2 'no mount option' mount vault empty -o bogus
refused 2 'lmdb, sqlite|sqlite, lmdb' mount --create new new-drive --backend other
refused 1 'no vault is mounted' unmount empty
if is_root; then
  fails 'no FUSE.*modprobe' in_namespace \
    'mount -t tmpfs none /dev && mknod /dev/null c 1 3 && vaultfs mount --create new new-drive'
  fails 'install the package libfuse2' in_namespace \
    'mount --bind /dev/null /usr/lib/*/libfuse.so.2 && vaultfs mount --create new d --adapter jnr-fuse'
fi
equal "$(state)" "$before"

mount_vault
refused 1 "already mounted on $DIR" mount vault empty
refused 1 "already mounted on $DIR" mount --create vault new
refused 1 'is busy' mount --create other "$DIR"
refused 1 'no snapshot is named' mount vault empty --snapshot none
[ ! -e other ]
[ ! -e new ]
