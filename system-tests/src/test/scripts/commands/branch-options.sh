# An option of a command on snapshots, branches or the past is obeyed or refused.
mount_vault
cd "$DIR"
echo one >f
vaultfs snapshot create s
vaultfs branch create x
vaultfs branch create y

refused 2 'different branches' branch create z --from x --branch y
refused 2 'leave out --branch' snapshot diff main x --branch y
refused 2 'leave out --snapshot' clone .vault/snapshots/s/f g --snapshot s
refused 2 'only one of' restore f --version 1 --snapshot s
equal "$(vaultfs snapshot list --json | json 'len(j)')" 1

rm f
vaultfs prune --older-than 0s --yes
refused 1 'does not exist' restore f --snapshot s --to nowhere/
equal "$(ls)" ''
vaultfs snapshot rollback s --branch x | grep -e 'To undo.* --branch x'
equal "$(ls)" ''
