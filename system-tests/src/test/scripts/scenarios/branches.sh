mount_vault
cd "$DIR"
mkdir docs
echo apple >docs/a
echo b >docs/b
env -C / vaultfs watch --vault "$VAULT" --json >"$SCRATCH/events" 2>"$SCRATCH/started" &
watcher=$!
eventually grep -q Watching "$SCRATCH/started"

SIDE=$SCRATCH/side
vaultfs branch create try
vaultfs mount --create --adapter "$ADAPTER" --branch try "$VAULT" "$SIDE"
echo banana >"$SIDE/docs/a"
vaultfs tag add ripe "$SIDE/docs/a"
echo new >"$SIDE/new"
mv docs papers
equal "$(vaultfs log "$SIDE/docs/a" --json | json 'len(j)') $(versions papers/a)" '2 apple'
equal "$(ls "$SIDE/.vault/tags/ripe") $(ls .vault/tags/ripe)" 'a '
vaultfs index wait >/dev/null
equal "$(ls "$SIDE/.vault/search/banana") $(ls .vault/search/banana) $(ls .vault/search/apple)" 'a  a'
equal "$(vaultfs branch list --json | json 'j[0]["name"], j[0]["mounts"]')" "try ['$SIDE']"
equal "$(vaultfs snapshot diff main try --json | json '*sorted(each["kind"] for each in j)')" 'added modified moved'
refused 1 'unmount it first' branch delete try --yes
refused 2 'main tree only' purge "$SIDE/new" --yes

echo mine >new
test "$(cat papers/a)" = apple
fails 'same name +/new' vaultfs branch merge try
equal "$status $(cat papers/a)" '1 apple'
vaultfs branch merge try --keep-both
equal "$(cat papers/a new 'new (try)' | xargs) $(ls .vault/tags/ripe)" 'banana mine new a'
vaultfs unmount "$SIDE"
vaultfs branch delete try --dry-run | grep "0 unmerged"
vaultfs branch delete try --yes

for _ in 1 2; do
  equal "$(vaultfs clone papers copy --request-id once --json 2>/dev/null | json 'j["path"]')" /copy
done
vaultfs clone --request-id=once --vault "$VAULT" /papers /copy --json 2>&1 | grep 'not again'
refused 1 'does not exist' clone new nowhere/
equal "$(ls copy | xargs)" 'a b'
vaultfs snapshot create then
rm papers/b
vaultfs clone .vault/snapshots/then/papers/b papers
equal "$(cat papers/b)" b
vaultfs fsck --full

remount
wait "$watcher"
equal "$(head -1 "$SCRATCH/events" | json 'j["kind"], j["from"], j["path"]')" 'moved /docs /papers'
first=$(head -1 "$SCRATCH/events" | json 'j["cursor"]')
diff <(vaultfs watch --since "$first" --no-follow --json) <(tail -n +2 "$SCRATCH/events")
equal "$(vaultfs watch copy --since 0 --no-follow --json | json 'j["kind"]')" created

# A reader that never reads holds up no writer and no unmount.
env -C / vaultfs watch --vault "$VAULT" --since 0 --json 2>/dev/null | env -C / sleep 120 &
reader=$!
py <<'PY'
for i in range(6000):
    os.mkdir("%0200d" % i)
PY
vaultfs prune --older-than 0s --yes
refused 1 'has been pruned' watch --since 1 --no-follow
cd "$SCRATCH"
vaultfs unmount "$DIR"
kill "$reader"
log_is_clean
