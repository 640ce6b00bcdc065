BACKEND=sqlite mount_vault
cd "$DIR"
mkdir -p album/inner
for n in {1..9}; do echo "$n" >"album/$n"; done
vaultfs snapshot create before >/dev/null
key() { printf "x'0001%02x'" "$(stat -c %i "$1")"; }
changes="update inodes set v = x'01ff' where k = $(key album/3); delete from inodes where k = $(key album/5)"
cd "$SCRATCH"
vaultfs unmount "$DIR"
sqlite3 "$VAULT/metadata/data.sqlite" "$changes"
BACKEND=sqlite mount_vault

for album in "$DIR/album" "$DIR/.vault/snapshots/before/album" "$DIR/.vault/versions/album"; do
  equal "$(cd "$album" && echo *)" "1 2 3 4 5 6 7 8 9 inner"
  fails "Input/output error" stat "$album/3"
  fails "Input/output error" stat "$album/5"
done
fails "Input/output error" cp -r "$DIR/album" copy
equal "$(cat copy/[1-9] | xargs)" "1 2 4 6 7 8 9"
grep -q "/album/3 is damaged" "$VAULT/log/vaultfs.log"
equal "$(vaultfs search --vault "$VAULT" 7 --json | json '[hit["path"] for hit in j]')" "['/album/7']"
