mount_vault
cd "$DIR"
mkdir docs
echo text >docs/f
tags() { getfattr --only-values -n user.xdg.tags "$1"; }

# Commands and attributes are two ways to one thing.
vaultfs tag add 'tax 2026,urgent' docs/f docs
vaultfs meta set docs/f state 'not paid'
equal "$(tags docs/f) $(getfattr --only-values -n user.state docs/f)" 'tax 2026,urgent not paid'
touch other
setfattr -n user.xdg.tags -v 'urgent,日本' other
equal "$(vaultfs tag find urgent and not tax 2026)" /other
equal "$(ls .vault/tags | tr '\n' ,)" 'tax 2026,urgent,日本,'
equal "$(readlink '.vault/tags/urgent and not 日本/f') $(cat .vault/tags/urgent/f)" '../../../docs/f text'
refused 2 slash tag add a/b other
refused 2 comma tag rename urgent a,b
refused 2 'needs a tag' tag find urgent and

# Every way of saving keeps them.
vim -u NONE -c 'set nocompatible backupskip= backupcopy=no writebackup' -c 'normal! ovim' -c wq -es docs/f
sed -i s/text/sed/ docs/f
echo gio | gio save docs/f
echo rsync >"$SCRATCH/source"
rsync "$SCRATCH/source" docs/f
git init -q .
git add docs/f
git commit -qm one
echo changed >docs/f
git checkout -q docs/f
equal "$(tags docs/f) $(vaultfs meta get docs/f state)" 'tax 2026,urgent not paid'

cp -a docs/f copy
rsync -X docs/f synced
mv docs papers
rm other
equal "$(ls '.vault/tags/tax 2026' | xargs)" 'copy f papers synced'
equal "$(ls .vault/tags/日本)" ''
vaultfs tag remove urgent .vault/tags/urgent/copy
equal "$(vaultfs tag list copy)" 'tax 2026'
cd "$SCRATCH"
vaultfs unmount "$DIR"
vaultfs tag color urgent red --vault "$VAULT"
equal "$(vaultfs tag list --json --vault "$VAULT" | json 'j[1]')" "{'name': 'urgent', 'color': 'red', 'files': 3}"
log_is_clean
