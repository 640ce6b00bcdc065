# What a second user can reach, with and without --allow-other.
needs_root
cp -RL "$APP" app
PATH=$SCRATCH/app:$PATH
for option in --adapter=auto --allow-other; do
  (umask 0 && vaultfs mount --create "$option" "$VAULT" "$DIR")
  echo public >"$DIR/open"
  (umask 077 && echo private >"$DIR/closed")
  vaultfs index wait "$DIR"
  if [ "$option" = --allow-other ]; then
    equal "$(as_nobody cat "$DIR/open") $(as_nobody ls "$DIR/.vault/search/public OR private")" 'public open'
  else
    fails 'Permission denied' as_nobody cat "$DIR/open"
  fi
  fails 'Permission denied' as_nobody cat "$DIR/closed"
  fails '^vaultfs: ' as_nobody vaultfs cat "$DIR/closed"
  fails "run this as the vault.s owner" as_nobody vaultfs search private --vault "$VAULT"
  for part in control.sock metadata packs index log/vaultfs.log; do
    fails 'Permission denied' as_nobody stat "$VAULT/$part"
  done
  # Each part is private by itself too, should someone open up the vault's folder.
  equal "$(find "$VAULT" -maxdepth 1 -perm /077)" ''
  vaultfs unmount "$DIR"
done
