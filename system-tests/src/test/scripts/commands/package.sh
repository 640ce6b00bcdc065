# Both packages, used outside the checkout, where the temp folder is noexec.
needs_root
checkout=$SCRIPTS/../../../..
{ read -r deb; read -r tarball; } < <(HOME=$REAL_HOME "$checkout/package")
dpkg-deb -x "$checkout/$deb" deb
mkdir tar
tar -C tar -xzf "$checkout/$tarball" --strip-components=1
diff -r --no-dereference -x vaultfs.service deb/usr tar

equal "$(for jar in tar/lib/vaultfs/*lib/*.jar; do unzip -Z1 "$jar"; done | sed -nE '/\.(so|dll|dylib|jnilib)$/p')" ''
equal "$(find tar -name '*.so' -exec od -An -j18 -N1 {} \; | sort -u | wc -l)" 1

for page in tar/share/man/man1/*.gz; do
  equal "$(zcat "$page" | groff -man -ww -Tutf8 -z 2>&1)" ''
done
zcat tar/share/man/man1/vaultfs-tag-add.1.gz | groff -man -Tascii -P-cbou | grep -- '--color COLOR'
shellcheck tar/share/bash-completion/completions/vaultfs
. tar/share/bash-completion/completions/vaultfs
completed() { COMP_WORDS=(vaultfs "$@") COMP_CWORD=$# && _vaultfs && echo "${COMPREPLY[*]}"; }
equal "$(completed sn) $(completed tag re) $(completed search a --hi) $(completed config set log)" \
  'snapshot remove rename --history log.level'
equal "$(zsh -fc '_describe() { print -l ${(P)2} }; words=(vaultfs index ""); CURRENT=3
  . tar/share/zsh/vendor-completions/_vaultfs' | cut -d: -f1 | xargs)" 'status wait rebuild'

mkdir drive sbin work temp
cp tar/lib/systemd/user/vaultfs.service .
sed -i "s|^ExecStart=|&$SCRATCH/tar/bin/|" vaultfs.service
XDG_RUNTIME_DIR=$SCRATCH/work systemd-analyze --user --man=no verify vaultfs.service
for helper in tar/sbin/*; do
  ln -s "$SCRATCH/$helper" sbin
done
echo "$VAULT $DIR vaultfs noauto,user,allow_other,_netdev,x-gvfs-show,x-systemd.requires=a.mount 0 0" >fstab
in_namespace '
  PATH=$SCRATCH/tar/bin:$PATH
  mount -t overlay none -o "lowerdir=sbin:/usr/sbin" /usr/sbin
  mount -t tmpfs -o noexec none temp
  export TMPDIR=$SCRATCH/temp JAVA_TOOL_OPTIONS=-Djava.io.tmpdir=$SCRATCH/temp
  vaultfs init vault
  mount --fstab fstab "$DIR"
  printf %s "{\\rtf1 walrus}" >drive/f.rtf
  equal "$(as_nobody ls drive/.vault/search/walrus)" f.rtf
  rm drive/f.rtf
  vaultfs restore drive/f.rtf
  daemon=$(daemon_pid)
  umount drive
  is_gone "$daemon"
  mount -t fuse.vaultfs -o ro vault drive
  fails "Read-only" rm drive/f.rtf
  fails "is busy" sh -c "cd drive && umount $DIR"
  umount drive
  fails "no mount option .bogus" mount -t vaultfs -o bogus vault drive
  equal "$status" 32
  equal "$(find temp)" temp'
