mount_vault
cd "$DIR"
for name in flipped cut missing whole; do
  head -c 300k /dev/urandom | tee "$SCRATCH/$name" >"$name"
  remount
done
cd "$SCRATCH"
vaultfs unmount "$DIR"
packs=$VAULT/packs/00000
py "$packs/00000001.pack" <<'PY'
import sys
with open(sys.argv[1], 'r+b') as pack:
    byte = os.pread(pack.fileno(), 1, 100000)[0]
    os.pwrite(pack.fileno(), bytes([byte ^ 16]), 100000)
PY
truncate -s 200k "$packs/00000002.pack"
rm "$packs/00000003.pack"

mount_vault
cd "$DIR"
cmp whole ../whole
fails 'missing pack: pack 3 is missing' vaultfs fsck
equal "$status $(grep -c flipped <<<"$said")" '1 0'
for name in flipped cut missing; do
  fails 'Input/output error' cmp "$name" "../$name"
  grep -q "cannot read /$name: .*pack" "$VAULT/log/vaultfs.log"
done
# Even a quick check reads content on which a read has failed.
fails /flipped vaultfs fsck
equal "$(vaultfs fsck --full --repair --json | json '[(f["kind"], f["affected"][0]["path"]) for f in j["findings"]]')" \
  "[('missing_pack', '/missing'), ('truncated_pack', '/cut'), ('damaged_content', '/flipped')]"

cat ../flipped >copy
cat ../cut >cut
cat ../missing >missing
remount
for name in flipped cut missing; do
  cmp "$name" "../$name"
done
vaultfs fsck --full
