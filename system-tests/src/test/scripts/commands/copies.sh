mount_vault
cd "$DIR"
sample_tree tree
echo one >notes
echo two >notes
vaultfs tag add kept notes
vaultfs snapshot create early
root=$(vaultfs seal --json | json 'j["root"]')
equal "$(stat -c %a "$HOME/.config/vaultfs/device.key")" 600
echo three >notes
vaultfs verify | grep 'modified  /notes'
refused 1 'apart from it' backup "$VAULT" inside
refused 1 'apart from it' seal --keys keys
expected=$(listing "$DIR")

cd "$SCRATCH"
vaultfs backup "$VAULT" backup
equal "$(vaultfs backup "$DIR" backup --json | json 'j["packs"], j["keptPacks"]')" '0 1'
vaultfs unmount "$DIR"
before=$(cat vault/metadata/data.mdb vault/packs/*/* | sha256sum)
vaultfs migrate vault there --backend sqlite
vaultfs migrate there back --backend lmdb
equal "$(cat vault/metadata/data.mdb vault/packs/*/* | sha256sum)" "$before"
refused 1 'is a vault already' migrate vault there --backend sqlite
refused 1 'not a backup of this vault' backup vault there
equal "$(vaultfs index status --vault there --json | json 'j["backlog"], j["documents"] > 0')" '0 True'

for VAULT in "$SCRATCH"/{backup,there,back}; do
  mount_vault
  equal "$(listing "$DIR")" "$expected"
  equal "$(versions notes) $(ls "$DIR/.vault/tags/kept")" 'one two three notes'
  vaultfs verify "$DIR"
  echo two >"$DIR/notes"
  equal "$(vaultfs seal "$DIR" --json | json 'j["number"], j["root"]')" "2 $root"
  vaultfs unmount "$DIR"
done
fails 'signed by another key' vaultfs verify --vault back --keys elsewhere
vaultfs verify --vault back --keys elsewhere --trust "$(grep -om1 '[0-9a-f]\{32\}' <<<"$said")"
