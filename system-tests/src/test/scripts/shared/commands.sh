BACKEND=lmdb mount_vault
sample_tree "$DIR/tree"
vaultfs tag add t "$DIR/tree/numbers"
vaultfs snapshot create s --vault "$VAULT"
echo more >>"$DIR/tree/numbers"
vaultfs config set history.versions 10y --vault "$VAULT"
mkdir outside
echo x >outside/x
vaultfs source add out outside "$DIR/in"
vaultfs config set log.level debug --vault "$VAULT"
. "$SCRIPTS/../fixtures/describe.sh"
remount
cd "$SCRATCH"
describe >expected

refused 2 'needs --database URL and --store' init x --backend postgres
refused 2 'must hold no password' init x --backend postgres --store "$STORE" --database "${DATABASE/@/:hidden@}"
[[ $said != *hidden* ]]
refused 2 'must hold no key' init x --store s3://id:hidden@bucket/x
PGPASSWORD=wrong refused 1 'password goes in' join x --database "$DATABASE"
refused 1 'no vault in that schema' join x --database "$DATABASE"
AWS_SECRET_ACCESS_KEY=wrong refused 1 'refuses' init x --store "$STORE"
refused 1 'never finished' mount --create x y

vaultfs unmount "$DIR"
AWS_ENDPOINT_URL=$ENDPOINT vaultfs migrate "$VAULT" first --backend postgres --database "$DATABASE" --store "${STORE%\?*}"
grep -qF "$STORE" first/remote.conf
refused 1 'has a vault in that schema' init y --backend postgres --database "$DATABASE" --store "$STORE"
refused 1 'needs the libfuse3 adapter' mount first drive --adapter jnr-fuse
join_as b
vaultfs config set log.level debug --vault b.vault
diff expected <(DIR=b describe)
equal "$(vaultfs config get history.versions --vault b.vault)" 10y
refused 1 'folder of another host' source sync out --vault b.vault
fails '^$' grep -rlaE 'database-secret|bucket-secret' first b.vault "/proc/$(VAULT=b.vault daemon_pid)/cmdline"

vaultfs migrate b back --backend sqlite --store "${STORE/\?/-2?}"
vaultfs backup b copy
vaultfs source sync --vault first
equal "$(cat b/in/x)" x
vaultfs unmount b
for each in back copy; do
  vaultfs mount "$each" drive
  diff expected <(describe)
  equal "$(vaultfs config get history.versions --vault $each)" 10y
  vaultfs fsck --full drive
  vaultfs unmount drive
done
