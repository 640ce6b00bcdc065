# A backup goes where it was meant to go, or nowhere.
needs_root
vaultfs init "$VAULT" --backend "$BACKEND" >/dev/null
mkdir here usb
cd here
refused 2 'not an address' backup "$VAULT" s3://bucket/x
refused 2 'not an address' migrate "$VAULT" me@nas:vault --backend sqlite
refused 2 'not an address' init sftp://nas/vault
refused 2 'not an address' mount --create nas:/vault "$DIR"
equal "$(ls -A)" ''
vaultfs backup "$VAULT" at-12:30:00
cd "$SCRATCH"
refused 2 'is for a new one' mount --backend postgres "$VAULT" here
refused 2 'contradict' mount --read-only -o rw "$VAULT" here

for disk in first second; do
  truncate -s 32M $disk.img
  mkfs.ext4 -q $disk.img
done
mount -o loop first.img usb
vaultfs backup "$VAULT" usb/backup
rm -r usb/backup
vaultfs backup "$VAULT" usb/backup
umount -l usb
for target in usb/backup usb/monday usb; do
  refused 1 'no disk is mounted' backup "$VAULT" $target
done
equal "$(ls -A usb)" ''
mount -o loop second.img usb
refused 1 'on another disk' backup "$VAULT" usb/backup
vaultfs backup "$VAULT" usb/backup --new
refused 1 'is a vault already' backup "$VAULT" usb/backup --new
vaultfs backup "$VAULT" usb/backup

refused 1 'pass --yes' adopt usb/backup
equal "$(vaultfs adopt usb/backup --yes --json | json 'j["backup"], j["bucket"]')" 'True False'
refused 1 'not a backup of this vault' backup "$VAULT" usb/backup
umount -l usb
