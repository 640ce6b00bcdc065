needs_root
mount_vault
cd "$DIR"
mkdir -m 700 private
echo hidden >private/f
(umask 077 && echo hidden >f && echo hidden >deleted)
vaultfs snapshot create s
chmod 644 f
echo public >f
rm -r private deleted
mkdir private
for path in snapshots/s/f snapshots/s/private/f deleted/deleted deleted/private/f \
  versions/private/f "$(cd .vault && echo versions/f/0001*)"; do
  fails 'Permission denied' as_nobody cat ".vault/$path"
done
equal "$(as_nobody cat .vault/versions/f/0002*)" public
