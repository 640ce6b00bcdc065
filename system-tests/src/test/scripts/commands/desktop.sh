mount_vault
mkdir -p bin .config/Thunar dotfiles
printf '<actions>\n<action><name>Mine \xe9 $1</name></action>\n</actions>\n' | tee original >dotfiles/uca.xml
ln -s ../../dotfiles/uca.xml .config/Thunar/uca.xml
vaultfs desktop install
vaultfs desktop install
equal "$(grep -ac '<unique-id>vaultfs-' dotfiles/uca.xml) $(grep -c '^Exec=.* %F$' .local/share/kio/servicemenus/*)" '4 4'

# Stand-ins for the file manager and the dialogs, which note what they are given.
printf '#!/bin/sh\nprintf %%s "$1" >"$HOME/shown"\n' >bin/nautilus
printf '#!/bin/sh\nprintf "%%s\\n" "$@" >"$HOME/asked"; cat "$HOME/answer"\n' >bin/zenity
printf '#!/bin/sh\n' >bin/notify-send
chmod +x bin/*
PATH=$SCRATCH/bin:$PATH
action() { "$HOME/.local/share/nautilus/scripts/Vault/$1" "${@:2}"; }
cd "$DIR"
name=$'-a $(touch pwned) `x` "\'<b>\xe9\n'
echo one >"./$name"
echo 'two walrus' >"./$name"
touch other

action 'Previous Versions' "$name"
equal "$(cat ~/shown && echo .)" "$DIR/.vault/versions/$name."
echo 'a b, $(touch pwned),-x' >~/answer
action 'Edit Tags' "$name" other
echo '-x, new' >~/answer
action 'Edit Tags' "$name"
grep -qxF -- '--entry-text=a b,$(touch pwned),-x' ~/asked
equal "$(getfattr --only-values -n user.xdg.tags "./$name")" '-x,new'
echo 'walrus/two' >~/answer
action 'Search the Vault'
test -L "$(cat ~/shown)/$name"

action Restore ".vault/versions/$name"/0001*
rm -- "$name"
action Restore other
equal "$(cat ~/shown)" "$DIR/.vault/deleted"
action Restore "$DIR/.vault/deleted/$name"
equal "$(cat "./$name")" one
fails 'not in a vault' action 'Previous Versions' ~/original
equal "$(find "$SCRATCH" -name pwned)" ''

cd "$SCRATCH"
echo mine >.local/share/nautilus/scripts/Vault/Restore
refused 1 'is your own' desktop install
vaultfs desktop uninstall
cmp original .config/Thunar/uca.xml
equal "$(find .local -type f)" .local/share/nautilus/scripts/Vault/Restore
